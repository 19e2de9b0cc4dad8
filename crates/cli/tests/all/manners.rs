//! Exit statuses, messages, pipes and terminals.

use std::io::Write;

use crate::{grid, netrel, run};

#[test]
fn a_refusal_names_the_cause_and_the_way_out() {
    let wide = grid(13);
    for (arguments, input, status, texts) in [
        ("reliability - --all", "a b 0.5\nb c 12.5\n", 2, [":2", "12.5"]),
        ("reliability - --all", "a b\n", 2, [":1", "--edge-p"]),
        ("reliability - --edge-p 0.5", "a b\n", 2, ["-t", "--all"]),
        ("reliability - --all --edge-q 1.5", "a b\n", 2, ["1.5", "0 to 1"]),
        ("reliability examples/backbone.gml -t Olso", "", 2, ["Olso", "`Oslo`"]),
        ("reliability - --all --edge-p 0.5 --exact --memory 1MiB", &wide, 3, ["step", "--memory"]),
        (
            "reliability - --all --edge-p 0.5 --exact --time-limit 0",
            &wide,
            3,
            ["time", "--time-limit"],
        ),
        ("hops - --edge-p 0.5 --source a --target b -k 2", "a b\n", 2, ["cannot be 2", "give"]),
        (
            "select - --edge-p 0.5 -k 1 --perfect-terminals",
            "a b\n",
            2,
            ["--perfect-terminals", "leave"],
        ),
        ("orderings - --all --shard 3/2", "a b\n", 2, ["3/2", "1 to N"]),
    ] {
        let outcome = run(arguments, input);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(status), ""), "{arguments}");
        assert!(
            texts.iter().all(|text| outcome.stderr.contains(text)),
            "{arguments}: {}",
            outcome.stderr
        );
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = netrel("importance - --all --edge-p 0.9 --json").spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"a b\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn no_color_wins_and_names_cannot_steer_the_terminal() {
    let is_coloured = |no_color: &str| {
        let mut command = netrel("reliability missing.gml --all");
        command
            .env("CLICOLOR_FORCE", "1")
            .env("NO_COLOR", no_color)
            .output()
            .unwrap()
            .stderr
            .contains(&0x1b)
    };
    assert!(is_coloured("") && !is_coloured("1"));
    let gml = "graph [ node [ id 1 label \"&#27;[2J\" ] ]";
    let outcome = run("reliability - --all", gml);
    assert!(outcome.stdout.contains("[2J") && !outcome.stdout.contains('\x1b'));
}

#[test]
fn every_command_has_examples_and_completions() {
    let script = run("completions bash", "").stdout;
    let commands = "reliability importance report hops select cuts polynomial lifetime simplify orderings convert";
    for command in commands.split(' ') {
        assert!(run(&format!("{command} --help"), "").stdout.contains("Examples:"), "{command}");
        assert!(script.contains(command));
    }
}
