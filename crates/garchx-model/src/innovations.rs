//! The laws of the innovations `z`.

use rand_distr::StudentT;

use crate::Generator;

/// The law of the innovations, always with mean 0 and variance 1.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum Innovations {
    /// Standard normal.
    #[default]
    Gaussian,
    /// Student's t.
    StudentT {
        /// Degrees of freedom, above 2. The tests need more than 4.
        df: f64,
    },
    /// Fernández and Steel's skewed t.
    SkewedT {
        /// Degrees of freedom, above 2.
        df: f64,
        /// The right half is stretched and the left half shrunk by this: below 1 skews left.
        skew: f64,
    },
}

impl Innovations {
    /// A function that draws from the law, or `None` if its parameters are impossible.
    pub(crate) fn sampler(self) -> Option<impl Fn(&mut Generator) -> f64> {
        let shape = match self {
            Self::Gaussian => None,
            Self::StudentT { df } => Some(TwoPiece::new(df, 1.0)?),
            Self::SkewedT { df, skew } => Some(TwoPiece::new(df, skew)?),
        };
        Some(move |generator: &mut Generator| match &shape {
            None => generator.normal(),
            Some(shape) => shape.draw(generator),
        })
    }
}

struct TwoPiece {
    t: StudentT<f64>,
    skew: f64,
    mean: f64,
    deviation: f64,
}

impl TwoPiece {
    fn new(df: f64, skew: f64) -> Option<Self> {
        if !(df > 2.0 && df <= 1e6 && (0.1..=10.0).contains(&skew)) {
            return None;
        }
        let gamma_ratio = libm::exp(libm::lgamma((df + 1.0) / 2.0) - libm::lgamma(df / 2.0));
        let mean_size = 2.0 * (df / std::f64::consts::PI).sqrt() * gamma_ratio / (df - 1.0);
        let mean = mean_size * (skew - 1.0 / skew);
        let square = df / (df - 2.0) * (skew * skew + 1.0 / (skew * skew) - 1.0);
        Some(Self {
            t: StudentT::new(df).ok()?,
            skew,
            mean,
            deviation: (square - mean * mean).sqrt(),
        })
    }

    fn draw(&self, generator: &mut Generator) -> f64 {
        let size = generator.draw(&self.t).abs();
        let left = generator.uniform() * (1.0 + self.skew * self.skew) < 1.0;
        let raw = if left {
            -size / self.skew
        } else {
            size * self.skew
        };
        (raw - self.mean) / self.deviation
    }
}
