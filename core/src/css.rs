//! Takes comments and layout out of the library's stylesheets, at compile time.

/// Writes as much of the compact CSS as fits into `out`, and gives its whole length.
///
/// It knows only what those sheets use: strings are in double quotes, with no escaped quote.
pub const fn compact(css: &str, out: &mut [u8]) -> usize {
    let css = css.as_bytes();
    let mut at = 0;
    let mut length = 0;
    let mut last = b'{';
    let mut in_string = false;
    while at < css.len() {
        let next = if in_string { at } else { after_gap(css, at) };
        let byte = if next > at { b' ' } else { css[at] };
        at = if next > at { next } else { at + 1 };
        in_string ^= byte == b'"';
        let following = after_gap(css, at);
        let following = if following < css.len() { css[following] } else { b'}' };
        let is_spare = match byte {
            _ if in_string => false,
            // A space before a colon is a combinator, as in `.menu :is(a)`.
            b' ' => last == b':' || separates(last) || separates(following),
            b';' => following == b'}',
            _ => false,
        };
        if !is_spare {
            if length < out.len() {
                out[length] = byte;
            }
            length += 1;
            last = byte;
        }
    }
    length
}

const fn separates(byte: u8) -> bool {
    matches!(byte, b'{' | b'}' | b';' | b',' | b'>')
}

/// The first place from `at` that is in no white space or comment.
const fn after_gap(css: &[u8], mut at: usize) -> usize {
    let mut in_comment = false;
    loop {
        match css.split_at(at).1 {
            [b'/', b'*', ..] if !in_comment => {
                at += 2;
                in_comment = true;
            }
            [b'*', b'/', ..] if in_comment => {
                at += 2;
                in_comment = false;
            }
            [byte, ..] if in_comment || byte.is_ascii_whitespace() => at += 1,
            _ => return at,
        }
    }
}
