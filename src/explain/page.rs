//! Puts the page together from its files, so that no text of the user's can leave its place.

const TEMPLATE: &str = include_str!("page/index.html");
const STYLES: &[&str] = &[];
/// In the order in which they run.
const SCRIPTS: &[&str] = &[];

pub fn fill(title: &str, json: &str) -> String {
    let fillings = [
        ("/*TITLE*/", as_text(title)),
        ("/*STYLE*/", STYLES.join("\n")),
        ("/*SCRIPT*/", SCRIPTS.join("\n")),
        ("/*DATA*/", as_script(json)),
    ];
    // Only the template is searched, since a filling may itself spell a marker.
    let mut places = Vec::new();
    for (marker, filling) in &fillings {
        places.extend(TEMPLATE.match_indices(marker).map(|(at, _)| (at, marker.len(), filling)));
    }
    places.sort_unstable();
    let (mut page, mut copied) = (String::new(), 0);
    for (at, length, filling) in places {
        page.extend([&TEMPLATE[copied..at], filling]);
        copied = at + length;
    }
    page + &TEMPLATE[copied..]
}

fn as_text(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&#39;")];
    entities.iter().fold(text.to_owned(), |text, &(sign, entity)| text.replace(sign, entity))
}

/// Only a `<` can end a script element or change how it is read, and JSON has it only in strings.
fn as_script(json: &str) -> String {
    json.replace('<', r"\u003c")
}
