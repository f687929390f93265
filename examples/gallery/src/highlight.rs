//! Colours Rust source. Each piece goes into the page as text.

use leptos::prelude::*;
use rustc_lexer::{LiteralKind, TokenKind, tokenize};

const KEYWORDS: &[&str] = &[
    "as", "async", "await", "const", "dyn", "else", "enum", "false", "fn", "for", "if", "impl", "in", "let",
    "loop", "match", "mod", "move", "mut", "pub", "return", "self", "static", "struct", "true", "type",
    "use", "where", "while",
];

pub fn highlight(source: &'static str) -> impl IntoView {
    let mut pieces = Vec::new();
    let mut rest = source;
    for token in tokenize(source) {
        let (text, after) = rest.split_at(token.len);
        rest = after;
        pieces.push(match class_of(token.kind, text) {
            Some(class) => view! { <span class=class>{text}</span> }.into_any(),
            None => text.into_any(),
        });
    }
    pieces
}

fn class_of(kind: TokenKind, text: &str) -> Option<&'static str> {
    match kind {
        TokenKind::LineComment | TokenKind::BlockComment { .. } => Some("comment"),
        TokenKind::Literal { kind: LiteralKind::Int { .. } | LiteralKind::Float { .. }, .. } => {
            Some("number")
        }
        TokenKind::Literal { .. } => Some("string"),
        TokenKind::Ident if KEYWORDS.contains(&text) => Some("keyword"),
        TokenKind::Ident if text.starts_with(char::is_uppercase) => Some("type"),
        _ => None,
    }
}
