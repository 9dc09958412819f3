//! A table for a spreadsheet.

pub fn render(table: &[Vec<String>]) -> String {
    // A spreadsheet would run a cell that starts like a formula.
    let is_risky = |cell: &str| cell.trim_start().starts_with(['=', '+', '-', '@']);
    let inert =
        |cell: &String| format!("{}{}", if is_risky(cell) { "'" } else { "" }, super::printable(cell));
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    table.iter().for_each(|row| drop(writer.write_record(row.iter().map(inert))));
    writer.into_inner().map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).unwrap_or_default()
}
