//! Takes comments and layout out of the library's stylesheets, at compile time.

/// Writes as much of the compact CSS as fits into `out`, and gives its whole length.
///
/// It knows only what those sheets use: strings are in double quotes, with no escaped quote.
pub(super) const fn compact(css: &str, out: &mut [u8]) -> usize {
    let css = css.as_bytes();
    let (mut at, mut length, mut last, mut in_string) = (0, 0, b'{', false);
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
            (length, last) = (length + 1, byte);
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
            [b'/', b'*', ..] if !in_comment => (at, in_comment) = (at + 2, true),
            [b'*', b'/', ..] if in_comment => (at, in_comment) = (at + 2, false),
            [byte, ..] if in_comment || byte.is_ascii_whitespace() => at += 1,
            _ => return at,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::compact;

    #[test]
    fn only_comments_and_spare_marks_go() {
        for (css, wanted) in [
            ("/* a \"b */\n.a > b, .c {\n  top: 0;\n  left: 0; /* d */\n}\n", ".a>b,.c{top:0;left:0}"),
            (".a :is(b) [c]:hover { width: calc(1px + 2em) }", ".a :is(b) [c]:hover{width:calc(1px + 2em)}"),
            (r#"a::after { content: " *; /* ↑ */ }" / ""; }"#, r#"a::after{content:" *; /* ↑ */ }" / ""}"#),
            ("@supports (a: b) and (c) { }", "@supports (a:b) and (c){}"),
        ] {
            let mut out = vec![0; compact(css, &mut [])];
            compact(css, &mut out);
            assert_eq!(str::from_utf8(&out), Ok(wanted));
        }
    }
}
