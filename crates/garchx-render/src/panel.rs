//! One pair of axes and what is drawn on it.

use crate::{Axis, escape};

/// A colour and a dash pattern that can be told apart in grey and with colour blindness.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "named for their colours")]
pub enum Ink {
    Blue,
    Orange,
    Green,
    Grey,
}

impl Ink {
    fn colour(self) -> &'static str {
        match self {
            Self::Blue => "#00589c",
            Self::Orange => "#d55e00",
            Self::Green => "#008a66",
            Self::Grey => "#666666",
        }
    }

    pub(crate) fn stroke(self) -> String {
        let dashes = match self {
            Self::Blue | Self::Grey => "none",
            Self::Orange => "5 2.5",
            Self::Green => "1.5 2",
        };
        format!(
            r#"fill="none" stroke="{}" stroke-dasharray="{dashes}" stroke-width="1.4" stroke-linejoin="round""#,
            self.colour()
        )
    }

    pub(crate) fn fill(self) -> String {
        format!(r#"fill="{}" fill-opacity="0.25""#, self.colour())
    }
}

/// Something drawn in a panel's coordinates.
#[derive(Debug, Clone, PartialEq)]
pub enum Mark {
    /// A line through points.
    Line(Vec<(f64, f64)>, Ink),
    /// A thin, solid line, for a long series.
    Trace(Vec<(f64, f64)>, Ink),
    /// The area between a line and the bottom of the panel.
    Area(Vec<(f64, f64)>, Ink),
    /// Vertical error bars, as (x, y, half length).
    Whiskers(Vec<(f64, f64, f64)>, Ink),
    /// A stem at x that rises to a probability on the right axis, moved sideways by some pixels.
    Mass(f64, f64, f64, Ink),
    /// A horizontal line.
    Level(f64),
    /// A vertical line with a caption, on the given line of text from the top.
    Marker(f64, String, usize, Ink),
    /// A unit square around (x, y) with a caption, shaded from blue at -1 through white to red at 1.
    Cell(f64, f64, f64, String),
}

/// A plot.
#[derive(Debug, Clone, PartialEq)]
pub struct Panel {
    /// The line above it.
    pub title: String,
    /// The bottom axis.
    pub x: Axis,
    /// The left axis.
    pub y: Axis,
    /// What is drawn, from back to front.
    pub marks: Vec<Mark>,
}

/// Where a panel's plotting area lies in the figure.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) width: f64,
    pub(crate) height: f64,
}

pub(crate) fn text(x: f64, y: f64, anchor: &str, attributes: &str, content: &str) -> String {
    format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\"{attributes}>{}</text>\n",
        escape::xml(content)
    )
}

fn upright(x: f64, y: f64, content: &str) -> String {
    text(
        x,
        y,
        "middle",
        &format!(r#" transform="rotate(-90 {x:.1} {y:.1})""#),
        content,
    )
}

pub(crate) fn segment(from: (f64, f64), to: (f64, f64), attributes: &str) -> String {
    format!(
        "<path d=\"M{:.1} {:.1}L{:.1} {:.1}\" {attributes}/>\n",
        from.0, from.1, to.0, to.1
    )
}

const RULE: &str = r##"stroke="#222" stroke-width="0.7""##;

impl Panel {
    /// Whether the panel needs the right axis.
    pub(crate) fn has_masses(&self) -> bool {
        self.marks.iter().any(|mark| matches!(mark, Mark::Mass(..)))
    }

    pub(crate) fn draw(&self, frame: Frame) -> String {
        let Frame {
            left,
            top,
            width,
            height,
        } = frame;
        let (right, bottom) = (left + width, top + height);
        let mut svg: String = self
            .marks
            .iter()
            .map(|mark| self.mark(frame, mark))
            .collect();
        svg += &format!(
            "<path d=\"M{left:.1} {top:.1}V{bottom:.1}H{right:.1}\" fill=\"none\" {RULE}/>\n"
        );
        svg += &text(
            left + width / 2.0,
            top - 9.0,
            "middle",
            r#" font-size="12""#,
            &self.title,
        );
        svg += &text(
            left + width / 2.0,
            bottom + 30.0,
            "middle",
            "",
            &self.x.label,
        );
        let widest = self
            .y
            .ticks
            .iter()
            .map(|tick| tick.1.chars().count())
            .max()
            .unwrap_or(0);
        svg += &upright(
            left - 14.0 - 6.0 * widest.min(7) as f64,
            top + height / 2.0,
            &self.y.label,
        );
        for (value, label) in &self.x.ticks {
            let (x, _) = self.place(frame, (*value, 0.0));
            svg += &(segment((x, bottom), (x, bottom + 3.0), RULE)
                + &text(x, bottom + 15.0, "middle", "", label));
        }
        for (value, label) in &self.y.ticks {
            let (_, y) = self.place(frame, (0.0, *value));
            svg += &(segment((left - 3.0, y), (left, y), RULE)
                + &text(left - 6.0, y + 3.5, "end", "", label));
        }
        if self.has_masses() {
            svg += &segment((right, top), (right, bottom), RULE);
            svg += &upright(right + 36.0, top + height / 2.0, "Point mass");
            for (value, label) in Axis::new("", 0.0, 1.0).ticks {
                let y = bottom - value * height;
                svg += &(segment((right, y), (right + 3.0, y), RULE)
                    + &text(right + 6.0, y + 3.5, "start", "", &label));
            }
        }
        svg
    }

    fn place(&self, frame: Frame, (x, y): (f64, f64)) -> (f64, f64) {
        (
            frame.left + frame.width * self.x.share(x),
            frame.top + frame.height * (1.0 - self.y.share(y)),
        )
    }

    fn mark(&self, frame: Frame, mark: &Mark) -> String {
        let at = |x, y| self.place(frame, (x, y));
        let path = |points: &[(f64, f64)]| {
            let placed = points
                .iter()
                .map(|&(x, y)| at(x, y))
                .map(|(x, y)| format!("{x:.1},{y:.1}"));
            placed.collect::<Vec<_>>().join(" ")
        };
        let solid =
            |ink: &Ink, width: f64| format!(r#"stroke="{}" stroke-width="{width}""#, ink.colour());
        let bottom = frame.top + frame.height;
        match mark {
            Mark::Line(points, ink) => {
                format!("<polyline points=\"{}\" {}/>\n", path(points), ink.stroke())
            }
            Mark::Trace(points, ink) => {
                format!(
                    "<polyline points=\"{}\" fill=\"none\" stroke-linejoin=\"round\" {}/>\n",
                    path(points),
                    solid(ink, 0.8)
                )
            }
            Mark::Area(points, ink) => {
                let floor = [points.last(), points.first()]
                    .into_iter()
                    .flatten()
                    .map(|point| (point.0, self.y.range.0));
                format!(
                    "<polygon points=\"{} {}\" {}/>\n",
                    path(points),
                    path(&floor.collect::<Vec<_>>()),
                    ink.fill()
                )
            }
            Mark::Whiskers(bars, ink) => bars
                .iter()
                .map(|&(x, y, half)| segment(at(x, y - half), at(x, y + half), &solid(ink, 0.8)))
                .collect(),
            Mark::Mass(x, probability, nudge, ink) => {
                let (x, y) = (at(*x, 0.0).0 + nudge, bottom - probability * frame.height);
                let fill = if *ink == Ink::Grey {
                    "#fff"
                } else {
                    ink.colour()
                };
                let head = format!(
                    "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"2.4\" fill=\"{fill}\" {}/>\n",
                    solid(ink, 1.1)
                );
                segment((x, bottom), (x, y), &solid(ink, 1.1)) + &head
            }
            Mark::Level(y) => segment(
                at(self.x.range.0, *y),
                at(self.x.range.1, *y),
                &format!(r#"{RULE} stroke-dasharray="2 2""#),
            ),
            Mark::Marker(value, caption, line, ink) => {
                let x = at(*value, 0.0).0;
                let (anchor, gap) = if self.x.share(*value) > 0.6 {
                    ("end", -5.0)
                } else {
                    ("start", 5.0)
                };
                let style = format!(
                    r##" fill="{}" stroke="#fff" stroke-width="3" paint-order="stroke""##,
                    ink.colour()
                );
                segment((x, frame.top), (x, bottom), &ink.stroke())
                    + &text(
                        x + gap,
                        frame.top + 12.0 + 15.0 * *line as f64,
                        anchor,
                        &style,
                        caption,
                    )
            }
            Mark::Cell(x, y, shade, caption) => {
                let ((left, top), (right, low), centre) =
                    (at(x - 0.5, y + 0.5), at(x + 0.5, y - 0.5), at(*x, *y));
                let full = if *shade < 0.0 {
                    [103.0, 169.0, 207.0]
                } else {
                    [232.0, 96.0, 72.0]
                };
                let [r, g, b] = full
                    .map(|channel: f64| (255.0 + shade.abs().min(1.0) * (channel - 255.0)) as u8);
                format!(
                    "<path d=\"M{left:.1} {top:.1}H{right:.1}V{low:.1}H{left:.1}Z\" fill=\"#{r:02x}{g:02x}{b:02x}\" stroke=\"#fff\" stroke-width=\"0.5\"/>\n"
                ) + &text(
                    centre.0,
                    centre.1 + 3.0,
                    "middle",
                    r#" font-size="9""#,
                    caption,
                )
            }
        }
    }
}
