//! Using a page as its reader would.

use std::fs;

use serde_json::{Value, json};

use crate::driver::{ACT, Driver, ENTER_FRAME, NAVIGATE, PRINT, RESIZE, RUN};

/// `WebDriver`'s codes for keys that type nothing.
pub(crate) const ENTER: &str = "\u{e006}";
pub(crate) const ESCAPE: &str = "\u{e00c}";
pub(crate) const LEFT: &str = "\u{e012}";

/// A place on the screen.
pub(crate) type Place = [i64; 2];

pub(crate) struct Reader {
    driver: Driver,
    files: usize,
}

impl Reader {
    pub(crate) fn new(mut driver: Driver) -> Self {
        driver.send(RESIZE, &json!({ "width": 1200, "height": 800 }));
        Self { driver, files: 0 }
    }

    fn address_of(&mut self, html: &str) -> String {
        self.files += 1;
        let file = self.driver.folder().join(format!("{}.html", self.files));
        fs::write(&file, html).unwrap();
        format!("file://{}", file.display())
    }

    pub(crate) fn open(&mut self, html: &str) {
        let url = self.address_of(html);
        self.driver.send(NAVIGATE, &json!({ "url": url }));
    }

    /// In an inline frame, since neither browser lets a window be so narrow.
    pub(crate) fn open_on_phone(&mut self, html: &str) {
        let url = self.address_of(html);
        let style = "position: fixed; top: 0; left: 0; width: 390px; height: 600px; border: 0";
        self.open(&format!(r#"<!DOCTYPE html><iframe src="{url}" style="{style}"></iframe>"#));
        self.driver.send(ENTER_FRAME, &json!({ "id": 0 }));
    }

    /// The value of an expression, which may use `probe.js`, once the page has been drawn.
    pub(crate) fn see(&mut self, expression: &str) -> Value {
        let probe = include_str!("probe.js");
        let script = format!("{probe}; return painted().then(async () => ({expression}));");
        self.driver.send(RUN, &json!({ "script": script, "args": [] }))
    }

    /// What the card says, or nothing if none is open.
    pub(crate) fn card(&mut self) -> String {
        self.see("card()").as_str().unwrap().to_owned()
    }

    pub(crate) fn place(&mut self, expression: &str) -> Place {
        serde_json::from_value(self.see(expression)).unwrap()
    }

    /// Scrolls to an element if need be, and gives its middle.
    pub(crate) fn reach(&mut self, selector: &str) -> Place {
        self.place(&format!("reach(one({}))", json!(selector)))
    }

    pub(crate) fn point(&mut self, at: Place) {
        self.act(&[pointer("mouse", &[move_to(at)])]);
    }

    pub(crate) fn click(&mut self, at: Place) {
        self.act(&[pointer("mouse", &stroke(&[at]))]);
    }

    pub(crate) fn click_on(&mut self, selector: &str) {
        let at = self.reach(selector);
        self.click(at);
    }

    pub(crate) fn tap(&mut self, at: Place) {
        self.act(&[pointer("touch", &stroke(&[at]))]);
    }

    pub(crate) fn drag(&mut self, from: Place, to: Place) {
        self.act(&[pointer("mouse", &stroke(&[from, to]))]);
    }

    /// Each finger goes from one place to another.
    pub(crate) fn pinch(&mut self, fingers: [[Place; 2]; 2]) {
        let mut fingers = fingers.map(|places| pointer("touch", &stroke(&places)));
        fingers[1]["id"] = "thumb".into();
        self.act(&fingers);
    }

    pub(crate) fn turn_wheel(&mut self, [x, y]: Place, down: i64) {
        let turn = json!({ "type": "scroll", "x": x, "y": y, "deltaX": 0, "deltaY": down });
        self.act(&[json!({ "type": "wheel", "id": "wheel", "actions": [turn] })]);
    }

    /// The keys go to whatever has the focus.
    pub(crate) fn press(&mut self, keys: &str) {
        let strokes = keys
            .chars()
            .flat_map(|key| ["keyDown", "keyUp"].map(|way| json!({ "type": way, "value": key })));
        self.act(&[json!({ "type": "key", "id": "keys", "actions": strokes.collect::<Value>() })]);
    }

    /// Types into the search box afresh, and gives the matches.
    pub(crate) fn search(&mut self, text: &str) -> Value {
        self.see("one('#search').select(), one('#search').focus()");
        self.press(text);
        self.see("texts('#matches li')")
    }

    pub(crate) fn choose(&mut self, name: &str) {
        self.search(name);
        self.press(ENTER);
    }

    /// Prints the page, and gives the value that an expression has as it goes to paper.
    pub(crate) fn print(&mut self, expression: &str) -> Value {
        self.see(&format!("noteOnPaper(() => ({expression}))"));
        self.driver.send(PRINT, &json!({ "pageRanges": ["1"] }));
        self.see("JSON.parse(document.body.dataset.noted)")
    }

    fn act(&mut self, sources: &[Value]) {
        self.driver.send(ACT, &json!({ "actions": sources }));
    }
}

fn pointer(kind: &str, actions: &[Value]) -> Value {
    json!({ "type": "pointer", "id": kind, "parameters": { "pointerType": kind }, "actions": actions })
}

fn move_to([x, y]: Place) -> Value {
    json!({ "type": "pointerMove", "x": x, "y": y, "duration": 0 })
}

/// Presses at the first place, and lets go at the last.
fn stroke(places: &[Place]) -> Vec<Value> {
    let mut actions: Vec<_> = places.iter().copied().map(move_to).collect();
    actions.insert(1, json!({ "type": "pointerDown", "button": 0 }));
    actions.push(json!({ "type": "pointerUp", "button": 0 }));
    actions
}
