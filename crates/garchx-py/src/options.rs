//! Keywords, as the library's requests.

use garchx::Error;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::error::bad_keyword;

/// Reads a JSON object of keywords. An error names the keyword at fault.
pub(crate) fn parse<T: DeserializeOwned>(json: &str) -> Result<T, Error> {
    // By way of a value, so that no message holds a line and column of this text.
    let value: Value = serde_json::from_str(json).map_err(|error| bad_keyword("options", error))?;
    serde_path_to_error::deserialize(value).map_err(|error| {
        let path = error.path().to_string();
        bad_keyword(
            path.split(['[', '.']).next().unwrap_or_default(),
            error.inner(),
        )
    })
}
