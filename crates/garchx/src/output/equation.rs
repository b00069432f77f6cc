//! The fitted variance equation, in the user's names and units.

use garchx_data::Transform;
use garchx_model::Parameters;
use garchx_render::escape;

use super::number::significant;
use crate::Data;

/// `h[t] = omega + terms + garch h[t-1]`.
#[allow(unreachable_pub, reason = "part of a sealed public trait")]
pub struct Equation {
    omega: f64,
    terms: Vec<Term>,
}

struct Term {
    coefficient: f64,
    /// A column's name, or `None` for the variance.
    name: Option<String>,
    lag: usize,
    /// What is subtracted before the transform, or after a logarithm.
    centre: f64,
    transform: Transform,
}

impl Equation {
    pub(super) fn new(data: &Data, parameters: &Parameters) -> Self {
        let own = |coefficient, transform| Term {
            coefficient,
            name: Some(data.name.clone()),
            lag: 1,
            centre: parameters.mu,
            transform,
        };
        let mut terms = vec![own(parameters.arch, Transform::Square)];
        terms.extend(
            parameters
                .asymmetry
                .map(|extra| own(extra, Transform::NegativeSquare)),
        );
        for (x, &coefficient) in data.x.iter().zip(&parameters.x) {
            terms.push(Term {
                coefficient,
                name: Some(x.name.clone()),
                lag: x.lag,
                centre: x.transform.origin(&x.values),
                transform: x.transform,
            });
        }
        terms.extend(parameters.garch.map(|coefficient| Term {
            coefficient,
            name: None,
            lag: 1,
            centre: 0.0,
            transform: Transform::None,
        }));
        Self {
            omega: parameters.omega(),
            terms,
        }
    }

    pub(super) fn text(&self) -> String {
        let variable = |name: Option<&str>, time: &str| format!("{}[{time}]", name.unwrap_or("h"));
        self.render(variable, |value| significant(value, 4), "", " ")
    }

    /// For inline mathematics. Names are set outside it, where a line can break.
    pub(super) fn latex(&self) -> String {
        let variable = |name: Option<&str>, time: &str| {
            format!(
                "{}_{{{time}}}",
                name.map_or("h".to_owned(), |name| format!(
                    "{{}}\\)\\textrm{{{}}}\\({{}}",
                    escape::pdflatex(name)
                ))
            )
        };
        let number = |value| {
            let plain = significant(value, 4);
            plain
                .split_once('e')
                .map_or(plain.clone(), |(digits, power)| {
                    format!("{digits} \\times 10^{{{power}}}")
                })
        };
        self.render(variable, number, "\\", "\\,")
    }

    fn render(
        &self,
        variable: impl Fn(Option<&str>, &str) -> String,
        number: impl Fn(f64) -> String,
        operator: &str,
        gap: &str,
    ) -> String {
        let signed = |value: f64| {
            format!(
                " {} {}",
                if value < 0.0 { '-' } else { '+' },
                number(value.abs())
            )
        };
        let term = |term: &Term| {
            let time = if term.lag == 0 {
                "t".to_owned()
            } else {
                format!("t-{}", term.lag)
            };
            let mut inner = variable(term.name.as_deref(), &time);
            if term.transform == Transform::Log {
                inner = format!("{operator}ln({inner})");
            }
            if term.centre != 0.0 {
                inner += &signed(-term.centre);
            }
            let value = match term.transform {
                Transform::Square if term.centre != 0.0 => format!("({inner})^2"),
                Transform::Square => format!("{inner}^2"),
                Transform::Abs => format!("|{inner}|"),
                Transform::NegativeSquare => format!("{operator}min({inner}, 0)^2"),
                _ if term.centre != 0.0 => format!("({inner})"),
                _ => inner,
            };
            format!("{}{gap}{value}", signed(term.coefficient))
        };
        format!(
            "{} = {}{}",
            variable(None, "t"),
            number(self.omega),
            self.terms.iter().map(term).collect::<String>()
        )
    }
}
