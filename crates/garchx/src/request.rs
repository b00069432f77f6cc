//! What all requests share: room to grow, and the names of their values.

use garchx_model::{Mean, Start};
use qml_opt::Covariance;
use serde::{Deserialize, Deserializer};

/// The most covariates in the variance, and the most regressors in the mean.
pub(crate) const MAX_COVARIATES: usize = 20;

/// The most lags of the returns in the mean.
pub(crate) const MAX_AR: usize = 30;

/// A field that cannot be named outside this crate, so that a request must be written with
/// `..Default::default()` and can gain fields. `#[non_exhaustive]` would forbid that syntax.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[allow(unreachable_pub, reason = "the type of a public field")]
pub struct Growth(());

/// An enum of another crate whose values have names in flags, keywords and JSON.
pub(crate) trait Named: Copy + PartialEq + 'static {
    const NAMES: &[(&str, Self)];
}

impl Named for Mean {
    const NAMES: &[(&str, Self)] = &[
        ("zero", Self::Zero),
        ("demean", Self::Demean),
        ("constant", Self::Constant),
    ];
}

impl Named for Start {
    const NAMES: &[(&str, Self)] = &[("zeta", Self::Zeta), ("sample", Self::Sample)];
}

impl Named for Covariance {
    const NAMES: &[(&str, Self)] = &[
        ("sandwich", Self::Sandwich),
        ("hessian", Self::Hessian),
        ("opg", Self::OuterProduct),
    ];
}

/// For `#[serde(with = "by_name")]` on a field that is [`Named`].
pub(crate) mod by_name {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    use super::Named;

    pub(crate) fn serialize<T: Named, S: Serializer>(
        value: &T,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let entry = T::NAMES.iter().find(|(_, named)| named == value);
        entry.map(|(name, _)| name).serialize(serializer)
    }

    pub(crate) fn deserialize<'de, T: Named, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<T, D::Error> {
        let given = String::deserialize(deserializer)?;
        let entry = T::NAMES.iter().find(|(name, _)| *name == given);
        entry.map(|&(_, value)| value).ok_or_else(|| {
            let names: Vec<String> = T::NAMES
                .iter()
                .map(|(name, _)| format!("`{name}`"))
                .collect();
            de::Error::custom(format_args!(
                "unknown variant `{given}`, expected one of {}",
                names.join(", ")
            ))
        })
    }
}

/// Reads a list, or a single value as a list of one.
pub(crate) fn one_or_many<'de, T, D>(deserializer: D) -> Result<Vec<T>, D::Error>
where
    T: serde::de::DeserializeOwned,
    D: Deserializer<'de>,
{
    // Not an untagged enum, which would hide what is wrong with the value.
    let list = match serde_json::Value::deserialize(deserializer)? {
        list @ serde_json::Value::Array(_) => list,
        one => vec![one].into(),
    };
    serde_json::from_value(list).map_err(serde::de::Error::custom)
}
