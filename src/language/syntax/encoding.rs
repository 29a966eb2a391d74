//! Bytes as people save them, to text with `\n` line ends and back.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Copy)]
enum ByteOrder {
    Little,
    Big,
}

#[derive(Clone, Copy)]
enum Encoding {
    /// UTF-8, but for the bytes that are not, which are Windows-1252. One comment in an old code
    /// page should not garble a `λ` elsewhere.
    Bytes,
    Utf16(ByteOrder),
    Utf32(ByteOrder),
}

const BYTE_ORDER_MARK: char = '\u{feff}';
/// DOS editors end a file with Ctrl-Z.
const END_OF_FILE: char = '\u{1a}';

impl Encoding {
    fn of(bytes: &[u8]) -> Encoding {
        match bytes {
            [0xff, 0xfe, 0, 0, ..] => Encoding::Utf32(ByteOrder::Little),
            [0, 0, 0xfe, 0xff, ..] => Encoding::Utf32(ByteOrder::Big),
            [0xff, 0xfe, ..] => Encoding::Utf16(ByteOrder::Little),
            [0xfe, 0xff, ..] => Encoding::Utf16(ByteOrder::Big),
            [0xef, 0xbb, 0xbf, ..] => Encoding::Bytes,
            _ => unmarked_utf16(bytes).map_or(Encoding::Bytes, Encoding::Utf16),
        }
    }

    fn decode(self, bytes: &[u8]) -> String {
        match self {
            Encoding::Bytes => {
                let mut text = String::with_capacity(bytes.len());
                for chunk in bytes.utf8_chunks() {
                    text.push_str(chunk.valid());
                    text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
                }
                text
            }
            Encoding::Utf16(ByteOrder::Little) => {
                UTF_16LE.decode_without_bom_handling(bytes).0.into()
            }
            Encoding::Utf16(ByteOrder::Big) => UTF_16BE.decode_without_bom_handling(bytes).0.into(),
            Encoding::Utf32(order) => {
                let code = |&unit| match order {
                    ByteOrder::Little => u32::from_le_bytes(unit),
                    ByteOrder::Big => u32::from_be_bytes(unit),
                };
                let units = bytes.as_chunks().0.iter();
                units.map(|unit| char::from_u32(code(unit)).unwrap_or('\0')).collect()
            }
        }
    }
}

/// Programs are mostly ASCII, so in UTF-16 most of their odd or of their even bytes are zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<ByteOrder> {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let plausible = bytes.len().is_multiple_of(2) && even.max(odd) * 4 > sample.len();
    plausible.then_some(if odd > even { ByteOrder::Little } else { ByteOrder::Big })
}

/// Gives `None` for a binary file.
pub fn decode(bytes: &[u8]) -> Option<String> {
    let text = Encoding::of(bytes).decode(bytes);
    let text = text.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(END_OF_FILE);
    (!text.contains('\0')).then(|| with_plain_line_ends(text))
}

pub fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The line end that most lines of `text` have.
pub fn line_end_of(text: &str) -> &'static str {
    let [both, returns, feeds] = ["\r\n", "\r", "\n"].map(|end| text.matches(end).count());
    let counts = [("\r", returns - both), ("\r\n", both), ("\n", feeds - both)];
    counts.into_iter().max_by_key(|(_, count)| *count).map_or("\n", |(end, _)| end)
}

/// Encodes `text` as `original` is encoded. The two may differ only in their spacing.
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let encoding = Encoding::of(original);
    let old = encoding.decode(original);
    let mut text = text.replace('\n', line_end_of(&old));
    if old.starts_with(BYTE_ORDER_MARK) {
        text.insert(0, BYTE_ORDER_MARK);
    }
    text.extend(old.ends_with(END_OF_FILE).then_some(END_OF_FILE));
    match encoding {
        Encoding::Bytes => with_bytes_of(original, &text),
        Encoding::Utf16(ByteOrder::Little) => {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        }
        Encoding::Utf16(ByteOrder::Big) => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        Encoding::Utf32(ByteOrder::Little) => {
            text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()
        }
        Encoding::Utf32(ByteOrder::Big) => {
            text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect()
        }
    }
}

/// Writes each character of `text` as the same character was written in `original`.
fn with_bytes_of(original: &[u8], text: &str) -> Vec<u8> {
    let old_byte = |&byte: &u8| {
        (Encoding::Bytes.decode(&[byte]).chars().next().unwrap_or_default(), Some(byte))
    };
    let mut spellings = original.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().map(|c| (c, None)).chain(chunk.invalid().iter().map(old_byte))
    });
    let mut bytes = Vec::with_capacity(text.len());
    for c in text.chars() {
        match (!c.is_ascii()).then(|| spellings.find(|(spelt, _)| *spelt == c)).flatten() {
            Some((_, Some(byte))) => bytes.push(byte),
            _ => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_goes_back_to_the_bytes_that_it_came_from() {
        let originals: [&[u8]; 6] = [
            b"\xce\xbbx. x // \xe9 \xc3\xa9\r\n\x1a",
            b"\xef\xbb\xbf1\r2\r",
            b"\xff\xfe\xbb\x03\r\0\n\0",
            b"\x001\0+\x002\0\n",
            b"\0\0\xfe\xff\0\0\x03\xbb",
            b"",
        ];
        for original in originals {
            assert_eq!(encode_like(original, &decode(original).unwrap()), original);
        }
    }
}
