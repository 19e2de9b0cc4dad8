//! The manual's commands print what it says they do.

use crate::{ROOT, run};

#[test]
fn the_readme_and_the_tutorials_are_true() {
    for page in ["README.md", "docs/supply.md", "docs/planning.md", "docs/sensors.md"] {
        check(page);
    }
}

fn check(page: &str) {
    let readme = std::fs::read_to_string(format!("{ROOT}/{page}")).unwrap();
    let blocks = readme.split("```console\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let examples: Vec<_> = blocks.flat_map(|block| block.split("$ ").skip(1)).collect();
    let mut checked = 0;
    for (command, shown) in examples.into_iter().map(|example| example.split_once('\n').unwrap()) {
        let prefixes = ["cargo run -q --release -- ", "netrel "];
        if let Some(arguments) =
            prefixes.into_iter().find_map(|prefix| command.strip_prefix(prefix))
        {
            assert_eq!(run(arguments, "").stdout.trim_end(), shown.trim_end(), "{command}");
            checked += 1;
        }
    }
    assert!(checked >= 2);
}
