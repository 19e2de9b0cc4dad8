//! Networks given as records, with no file.

use netrel_io::{ReadError, ReadOptions, Records, read_bytes, read_records};

#[test]
fn records_read_as_a_file_does_and_faults_name_their_record() -> Result<(), ReadError> {
    let mut records = Records::new().directed(true);
    records.add_edge("a", "b", [("p", "0.9"), ("srlg", "duct")]);
    records.add_edge("b", "c", [("p", "NaN"), ("srlg", "")]);
    let options = ReadOptions::new().risk_table_bytes("risk,q\nduct,0.01\n");
    let file =
        read_bytes(b"from,to,p,srlg\na,b,0.9,duct\nb,c,,\n", &options.clone().directed(true))?;
    assert_eq!(read_records(&records, &options)?.network(), file.network());

    records.add_edge("c", "d", [("p", "2")]);
    let line = read_records(&records, &options).err().and_then(|error| error.line());
    assert_eq!(line.and_then(|line| records.names(line)), Some(vec!["c", "d"]));
    Ok(())
}
