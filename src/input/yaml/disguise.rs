//! Mathematics uses brackets and commas where YAML would take them for its own. YAML is given a copy
//! of the same length with stand-ins for them, and each scalar takes its characters from the original.

pub fn stand_in(typed: char) -> char {
    match typed {
        '[' => '<',
        ']' => '>',
        '{' => '^',
        '}' => '?',
        ',' => '~',
        _ => typed,
    }
}

/// The brackets of `x[1]`, `M[1..4, 1..4]` and `x_{12}`, and the commas in them.
pub fn subscripts(text: &str) -> String {
    let (mut previous, mut open) = (' ', 0);
    let disguised = |it: char| {
        let opens = (it == '[' && previous.is_alphanumeric()) || (it == '{' && "_^".contains(previous));
        let closes = open > 0 && "]}".contains(it);
        open = if it == '\n' {
            0
        } else {
            open + i32::from(opens || (open > 0 && "[{".contains(it))) - i32::from(closes)
        };
        previous = it;
        if open > 0 || closes { stand_in(it) } else { it }
    };
    text.chars().map(disguised).collect()
}

/// All that stands in a pair of parentheses on one line, as in `[recovers(1, 2), sum(c) = 1]`,
/// and the list in `a in [1, 2]`.
pub fn commas_in_calls(text: &str) -> String {
    let line = |line: &str| {
        let (mut bytes, mut starts, mut groups) = (line.as_bytes().to_vec(), Vec::new(), Vec::new());
        for (at, byte) in line.bytes().enumerate() {
            match byte {
                b'(' => starts.push((at, b')')),
                b'[' | b'{'
                    if !starts.is_empty() || [" in ", "= "].iter().any(|it| line[..at].ends_with(it)) =>
                {
                    starts.push((at, byte + 2))
                }
                b':' | b'"' | b'\'' | b'#' => starts.clear(),
                _ => {
                    let outermost = starts.pop_if(|open| open.1 == byte).filter(|_| starts.is_empty());
                    groups.extend(outermost.map(|(start, _)| start..at + 1));
                }
            }
        }
        for at in groups.into_iter().flatten().filter(|&at| line.is_char_boundary(at)) {
            bytes[at] = stand_in(bytes[at].into()) as u8;
        }
        String::from_utf8(bytes).unwrap_or(line.to_string())
    };
    text.split_inclusive('\n').map(line).collect()
}

/// A value in brackets that is no YAML: Mathematica's `{{1, 0}, {0, 1}}`, MATLAB's `[1 0; 0 1]`, rows on
/// lines of their own, or an expression.
pub fn pasted_matrices(text: &str) -> String {
    let (mut disguised, mut done) = (String::new(), 0);
    for (colon, _) in text.match_indices(':') {
        let Some(before) = text.get(done..colon) else { continue };
        let key = before.rsplit(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap_or("");
        let rest = text[colon + 1..].trim_start();
        let takes_a_list = ["f", "assume", "require", "parameters", "message"].contains(&key)
            || ["circulant", "hadamard", "toeplitz", "column", "companion"].contains(&key);
        let may_be_pasted = !takes_a_list && text[colon + 1..].starts_with(char::is_whitespace);
        if let Some(length) = pasted_length(rest).filter(|_| may_be_pasted) {
            let start = text.len() - rest.len();
            disguised += &text[done..start];
            disguised.extend(rest[..length].chars().map(stand_in));
            done = start + length;
        }
    }
    disguised + &text[done..]
}

/// The bytes of the value at the start of a text, if it needs a disguise.
fn pasted_length(text: &str) -> Option<usize> {
    if text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('{')) {
        return bracket_length(text, *b"{}");
    }
    let first = bracket_length(text, *b"[]")?;
    let (inside, mut length) = (&text[1..first - 1], first);
    // More rows in brackets may follow, or the rest of an expression.
    while let Some((gap, more)) = Some(text[length..].trim_start())
        .and_then(|rest| Some((text.len() - length - rest.len(), bracket_length(rest, *b"[]")?)))
    {
        length += gap + more;
    }
    let line = text[length..].split(['\n', '#']).next().unwrap_or("").trim_end();
    if line.trim_start().starts_with(['*', '^', '+', '-', ';']) {
        length += line.len();
    }
    let mut lines = inside.lines().map(str::trim).filter(|line| !line.is_empty());
    let ends_in_an_entry = |line: &str| line.ends_with(|it: char| it.is_alphanumeric() || it == ']');
    let has_row_ends = lines
        .clone()
        .zip(lines.by_ref().skip(1))
        .any(|(line, next)| ends_in_an_entry(line) && !next.starts_with([',', ']', '+', '*', '-']));
    let is_matlab = !inside.contains('[')
        && (inside.contains([';', '|']) || (!inside.contains(',') && inside.trim().contains(' ')));
    let is_plain = !inside.contains(['#', '"', '\'']);
    (length > first || (is_plain && (has_row_ends || is_matlab || inside.contains("] [")))).then_some(length)
}

/// The bytes of the `[...]` that a text starts with, if it holds no keys.
fn bracket_length(text: &str, [open, close]: [u8; 2]) -> Option<usize> {
    let mut depth = 0;
    let closes = |byte: u8| {
        depth += i32::from(byte == open) - i32::from(byte == close);
        depth == 0 || byte == b':'
    };
    let end = text.strip_prefix(char::from(open)).and_then(|_| text.bytes().position(closes))?;
    (text.as_bytes()[end] == close).then_some(end + 1)
}

/// YAML takes the indentation of a block from its first line, which in rows aligned to the right may be the
/// shortest. So that line is moved to the left, and its blanks to its end.
pub fn aligned_blocks(text: &str) -> String {
    let indentation = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let (mut lines, mut at) = (text.split('\n').map(String::from).collect::<Vec<_>>(), 0);
    while let Some(line) = lines.get(at) {
        let value = line.split(" #").next().and_then(|it| it.rsplit_once(": ")).map(|it| it.1.trim());
        let (outer, opens) =
            (indentation(line), value.is_some_and(|it| ["|", "|-", "|+", ">", ">-"].contains(&it)));
        at += 1;
        let filled = (at..lines.len()).filter(|&it| !lines[it].trim().is_empty());
        let block: Vec<usize> =
            if opens { filled.take_while(|&it| indentation(&lines[it]) > outer).collect() } else { continue };
        let Some(least) = block.iter().map(|&it| indentation(&lines[it])).min() else { continue };
        let (first, excess) = (block[0], indentation(&lines[block[0]]) - least);
        lines[first] = format!("{}{}", &lines[first][excess..], " ".repeat(excess));
        at = block[block.len() - 1] + 1;
    }
    lines.join("\n")
}
