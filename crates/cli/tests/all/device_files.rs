//! The flags that say where the devices are.

use crate::run;

const FEEDER: &str = "id,from,to,kind,status\nL1,grid,a,line,\nS1,a,b,LBS,open\n";

#[test]
fn a_table_and_links_give_devices_that_are_written_out() {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("devices.csv");
    let flags = format!("convert - --to csv --device-links lbs --device-table {}", table.display());
    std::fs::write(&table, "link,node,device\nL1,grid,CB\n").unwrap();
    assert_eq!(
        run(&flags, FEEDER).stdout,
        "source,target,id,kind,from_device,to_device\ngrid,a,L1,line,breaker,\na,b,S1,LBS,open,open\n"
    );

    std::fs::write(&table, "link,node\nL1,b\n").unwrap();
    let refusal = run(&flags, FEEDER).stderr;
    assert!(refusal.contains("devices.csv:2: `b` is not an end of `L1`"), "{refusal}");
    let bare = run(&format!("{flags} --ignore-devices"), FEEDER);
    assert_eq!(bare.stdout.lines().next(), Some("source,target,id,kind"));
}

#[test]
fn a_kind_that_gives_no_device_is_told() {
    let absent = run("convert - --to csv --device-links valve", FEEDER);
    assert_eq!(absent.status, Some(0));
    assert!(absent.stderr.contains("the kinds are `LBS`, `line`"), "{}", absent.stderr);
    let unknown = run("convert - --to csv --device-links line", FEEDER);
    assert_eq!(unknown.status, Some(2));
    assert!(unknown.stderr.contains("--device-links"), "{}", unknown.stderr);
}
