//! Axes and their ticks.

/// A linear axis.
#[derive(Debug, Clone, PartialEq)]
pub struct Axis {
    /// What it measures.
    pub label: String,
    /// The values at its two ends.
    pub range: (f64, f64),
    /// Where the ticks go, and what they say.
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An axis over a range, with about five ticks at round values.
    pub fn new(label: &str, low: f64, high: f64) -> Self {
        // A constant series gets some room around it.
        let room = if high - low > 1e-9 * low.abs() {
            0.0
        } else if low == 0.0 {
            1.0
        } else {
            0.1 * low.abs()
        };
        let (low, high) = (low - room, high + room);
        let rough = (high - low) / 5.5;
        let exponent = rough.log10().floor() as i32;
        let multiple = [1, 2, 5]
            .into_iter()
            .find(|&m| f64::from(m) * 10_f64.powi(exponent) >= rough * 0.8);
        let (multiple, exponent) =
            multiple.map_or((1, exponent + 1), |multiple| (multiple, exponent));
        let step = f64::from(multiple) * 10_f64.powi(exponent);
        let tick = |i: i64| {
            let value = i as f64 * step;
            let text = match exponent {
                _ if i == 0 => "0".to_owned(),
                -4..=5 => format!("{value:.*}", (-exponent).max(0) as usize),
                _ => format!("{}e{exponent}", i * i64::from(multiple)),
            };
            (value, text.replace('-', "−"))
        };
        let indices = (low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64;
        Self {
            label: label.to_owned(),
            range: (low, high),
            ticks: indices.take(20).map(tick).collect(),
        }
    }

    /// An axis that covers the finite values, with a little room unless it ends at zero.
    pub fn covering(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        let (low, high) = finite
            .fold(None, |range, v| {
                Some(range.map_or((v, v), |(a, b): (f64, f64)| (a.min(v), b.max(v))))
            })
            .unwrap_or((0.0, 1.0));
        let room = 0.05 * (high - low);
        Self::new(
            label,
            if low == 0.0 { low } else { low - room },
            high + room,
        )
    }

    /// An axis with a named cell around each of 0, 1, 2 and so on.
    pub fn categories(label: &str, names: &[String]) -> Self {
        let ticks = names
            .iter()
            .enumerate()
            .map(|(i, name)| (i as f64, name.clone()))
            .collect();
        Self {
            label: label.to_owned(),
            range: (-0.5, names.len() as f64 - 0.5),
            ticks,
        }
    }

    /// How far along the axis a value lies, held within it.
    pub(crate) fn share(&self, value: f64) -> f64 {
        ((value - self.range.0) / (self.range.1 - self.range.0)).clamp(0.0, 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_at_any_scale() {
        let texts = |low, high| {
            Axis::new("", low, high)
                .ticks
                .into_iter()
                .map(|tick| tick.1)
                .collect::<Vec<_>>()
        };
        assert_eq!(texts(0.0, 1.0), ["0", "0.2", "0.4", "0.6", "0.8", "1.0"]);
        assert_eq!(texts(-12.0, 12.0), ["−10", "−5", "0", "5", "10"]);
        assert_eq!(texts(0.0, 4.5e8), ["0", "1e8", "2e8", "3e8", "4e8"]);
        assert!(
            [0.0, 3.0, 1e30]
                .iter()
                .all(|&flat| texts(flat, flat).len() > 2)
        );
    }
}
