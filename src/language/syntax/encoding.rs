//! Bytes as people save them, to text with `\n` line ends and back.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::edit::Edit;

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

    /// How many of `bytes` each character of `text`, which they decode to, takes.
    fn widths(self, bytes: &[u8], text: &str) -> Vec<usize> {
        match self {
            Encoding::Bytes => {
                let mut widths = Vec::new();
                for chunk in bytes.utf8_chunks() {
                    widths.extend(chunk.valid().chars().map(char::len_utf8));
                    widths.extend(std::iter::repeat_n(1, chunk.invalid().len()));
                }
                widths
            }
            Encoding::Utf16(_) => text.chars().map(|c| 2 * c.len_utf16()).collect(),
            Encoding::Utf32(_) => text.chars().map(|_| 4).collect(),
        }
    }

    fn push(self, ascii: u8, bytes: &mut Vec<u8>) {
        match self {
            Encoding::Bytes => bytes.push(ascii),
            Encoding::Utf16(ByteOrder::Little) => bytes.extend([ascii, 0]),
            Encoding::Utf16(ByteOrder::Big) => bytes.extend([0, ascii]),
            Encoding::Utf32(ByteOrder::Little) => bytes.extend([ascii, 0, 0, 0]),
            Encoding::Utf32(ByteOrder::Big) => bytes.extend([0, 0, 0, ascii]),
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
    let even = zeros(0);
    let odd = zeros(1);
    if !bytes.len().is_multiple_of(2) || even.max(odd) * 4 <= sample.len() {
        return None;
    }
    Some(if odd > even { ByteOrder::Little } else { ByteOrder::Big })
}

/// Gives `None` for a binary file.
pub fn decode(bytes: &[u8]) -> Option<String> {
    let text = Encoding::of(bytes).decode(bytes);
    let text = text.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(END_OF_FILE);
    if text.contains('\0') { None } else { Some(with_plain_line_ends(text)) }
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

/// `original` with `edits` made, whose places are in its decoded text and whose texts are ASCII.
/// Every other byte is copied, whatever it means.
pub fn edit_encoded(original: &[u8], edits: &[Edit]) -> Vec<u8> {
    let encoding = Encoding::of(original);
    let old = encoding.decode(original);
    let mut characters = old.chars().zip(encoding.widths(original, &old)).peekable();
    // How far `characters` has got, in `original` and in the decoded text.
    let mut read = 0;
    let mut offset = 0;
    while let Some((_, width)) = characters.next_if(|(c, _)| *c == BYTE_ORDER_MARK) {
        read += width;
    }
    // Where an offset of the decoded text lies in the bytes.
    let mut advance = |wanted: u32| {
        while offset < wanted as usize
            && let Some((c, width)) = characters.next()
        {
            offset += c.len_utf8();
            read += width;
            // `\r\n` is one character of the decoded text.
            if c == '\r'
                && let Some((_, width)) = characters.next_if(|(next, _)| *next == '\n')
            {
                read += width;
            }
        }
        read.min(original.len())
    };
    let line_end = line_end_of(&old);
    let mut bytes = Vec::new();
    let mut copied = 0;
    for Edit { span, text } in edits {
        bytes.extend(&original[copied..advance(span.start)]);
        for ascii in text.replace('\n', line_end).bytes() {
            encoding.push(ascii, &mut bytes);
        }
        copied = advance(span.end);
    }
    [&bytes, &original[copied..]].concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::syntax::{Language, respacing};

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
            let text = decode(original).unwrap();
            assert_eq!(edit_encoded(original, &respacing(&text, &text, Language::Plus)), original);
        }
    }
}
