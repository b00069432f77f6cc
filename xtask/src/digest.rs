//! BLAKE3 digests, cut to 128 bits and written in hexadecimal.

use serde_json::Value;

const LENGTH: usize = 32;

pub(crate) fn of_bytes(bytes: &[u8]) -> String {
    blake3::hash(bytes).to_hex()[..LENGTH].to_owned()
}

pub(crate) fn of_json(value: &Value) -> String {
    of_bytes(value.to_string().as_bytes())
}

pub(crate) fn is_digest(text: &str) -> bool {
    text.len() == LENGTH && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}
