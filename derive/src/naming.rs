//! Names in JSON, as serde makes them, and labels.

/// A field's name under `rename_all`.
pub fn field_name(name: &str, rule: Option<&str>) -> String {
    let pascal = || name.split('_').map(capitalized).collect::<String>();
    match rule {
        Some("UPPERCASE" | "SCREAMING_SNAKE_CASE") => name.to_ascii_uppercase(),
        Some("PascalCase") => pascal(),
        Some("camelCase") => uncapitalized(&pascal()),
        Some("kebab-case") => name.replace('_', "-"),
        Some("SCREAMING-KEBAB-CASE") => name.to_ascii_uppercase().replace('_', "-"),
        _ => name.into(),
    }
}

/// A variant's name under `rename_all`.
pub fn variant_name(name: &str, rule: Option<&str>) -> String {
    match rule {
        None | Some("PascalCase") => name.into(),
        Some("lowercase") => name.to_ascii_lowercase(),
        Some("UPPERCASE") => name.to_ascii_uppercase(),
        Some("camelCase") => uncapitalized(name),
        Some(_) => field_name(&snake(name), rule),
    }
}

/// `first_name` gives "First name".
pub fn field_label(name: &str) -> String {
    capitalized(name.replace('_', " ").trim())
}

/// `InProgress` gives "In progress", and `USD` stays.
pub fn variant_label(name: &str) -> String {
    if name.contains(char::is_lowercase) { field_label(&snake(name)) } else { name.into() }
}

fn snake(name: &str) -> String {
    let mut snake = String::new();
    for (at, letter) in name.char_indices() {
        if at > 0 && letter.is_uppercase() {
            snake.push('_');
        }
        snake.push(letter.to_ascii_lowercase());
    }
    snake
}

fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

fn uncapitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().map(|first| first.to_ascii_lowercase()).into_iter().chain(letters).collect()
}
