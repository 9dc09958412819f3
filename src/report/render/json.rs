//! JSON with short lists and maps on one line, so that a clause or a word reads as one.

use serde_json::Value;

const SHORT: usize = 100;

pub fn render(report: &impl serde::Serialize) -> String {
    let mut out = String::new();
    write(&serde_json::json!(report), 0, &mut out);
    out + "\n"
}

/// The JSON of a report whose last field is an empty list, with these items in it.
/// Only one of them is held twice.
pub fn render_with(report: &impl serde::Serialize, items: &[impl serde::Serialize]) -> String {
    let mut out = render(report);
    if let Some(end) = out.rfind(']').filter(|_| !items.is_empty()) {
        let tail = out.split_off(end);
        for (at, item) in items.iter().enumerate() {
            out += if at == 0 { "\n    " } else { ",\n    " };
            write(&serde_json::json!(item), 2, &mut out);
        }
        out = out + "\n  " + &tail;
    }
    out
}

fn is_scalar(value: &Value) -> bool {
    !value.is_array() && !value.is_object()
}

/// Nearly all text is names and digits, which need no escapes.
fn write_text(text: &str, out: &mut String) {
    match text.bytes().all(|it| it >= b' ' && it != b'"' && it != b'\\') {
        true => out.extend(["\"", text, "\""]),
        false => *out += &Value::from(text).to_string(),
    }
}

fn write(value: &Value, depth: usize, out: &mut String) {
    let (brackets, entries): (_, Vec<(Option<&String>, &Value)>) = match value {
        Value::Array(items) => (['[', ']'], items.iter().map(|item| (None, item)).collect()),
        Value::Object(map) => (['{', '}'], map.iter().map(|(key, item)| (Some(key), item)).collect()),
        Value::String(text) => return write_text(text, out),
        scalar => return *out += &scalar.to_string(),
    };
    let is_flat =
        |item: &Value| is_scalar(item) || item.as_array().is_some_and(|items| items.iter().all(is_scalar));
    let is_small = entries.len() <= 2 && value.is_object() && entries.iter().all(|entry| is_flat(entry.1));
    let on_one_line = depth > 0
        && (is_small
            || entries.iter().all(|entry| is_scalar(entry.1)) && (value.is_array() || entries.len() < SHORT));
    let line_break =
        |depth: usize| if on_one_line { String::new() } else { format!("\n{}", "  ".repeat(depth)) };
    out.push(brackets[0]);
    for (at, (key, item)) in entries.into_iter().enumerate() {
        if at > 0 {
            *out += if on_one_line { ", " } else { "," };
        }
        *out += &line_break(depth + 1);
        if let Some(key) = key {
            write_text(key, out);
            *out += ": ";
        }
        write(item, depth + 1, out);
    }
    *out += &line_break(depth);
    out.push(brackets[1]);
}
