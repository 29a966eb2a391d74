//! Conversion between byte offsets, which spans use, and UTF-16 offsets, which editors use.
//!
//! In `λx`, the `x` is at byte 2 and at UTF-16 unit 1. The two offsets differ only after a character
//! that is not ASCII, so only those characters are stored.

pub struct Utf16Offsets {
    /// The characters that are not ASCII, in order.
    wide: Vec<WideCharacter>,
    text_bytes: usize,
}

/// Where a character starts, as both kinds of offset.
struct WideCharacter {
    character: char,
    byte: usize,
    unit: usize,
}

impl Utf16Offsets {
    pub fn of(text: &str) -> Utf16Offsets {
        let mut wide = Vec::new();
        let mut unit = 0;
        for (byte, character) in text.char_indices() {
            if !character.is_ascii() {
                wide.push(WideCharacter { character, byte, unit });
            }
            unit += character.len_utf16();
        }
        Utf16Offsets { wide, text_bytes: text.len() }
    }

    /// An offset inside a character means its start, and one past the text means its end.
    pub fn to_utf16(&self, byte: usize) -> usize {
        let byte = byte.min(self.text_bytes);
        let before = self.wide.partition_point(|wide| wide.byte <= byte);
        let Some(last) = self.wide[..before].last() else { return byte };
        match (byte - last.byte).checked_sub(last.character.len_utf8()) {
            Some(ascii) => last.unit + last.character.len_utf16() + ascii,
            None => last.unit,
        }
    }

    /// An offset inside a character means its start, and one past the text means its end.
    pub fn to_byte(&self, unit: usize) -> usize {
        let unit = unit.min(self.to_utf16(self.text_bytes));
        let before = self.wide.partition_point(|wide| wide.unit <= unit);
        let Some(last) = self.wide[..before].last() else { return unit };
        match (unit - last.unit).checked_sub(last.character.len_utf16()) {
            Some(ascii) => last.byte + last.character.len_utf8() + ascii,
            None => last.byte,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_offset_is_that_of_the_standard_encoding() {
        for text in ["", "abc", "λ", "a𝜆bλ↦𝜆𝜆 c"] {
            let offsets = Utf16Offsets::of(text);
            for byte in 0..text.len() + 3 {
                let start = text.floor_char_boundary(byte);
                let unit = text[..start].encode_utf16().count();
                assert_eq!(offsets.to_utf16(byte), unit, "{text} at {byte}");
                assert_eq!(offsets.to_byte(unit), start, "{text} at {byte}");
            }
            assert_eq!(offsets.to_byte(usize::MAX), text.len());
        }
        assert_eq!(Utf16Offsets::of("a𝜆b").to_byte(2), 1);
    }
}
