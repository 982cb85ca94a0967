//! Tables as people save them, and their mistakes.

use surnia::{Error, Offers, RankOptions, Ranking};

use crate::program::{Scratch, surnia, surnia_json};
use crate::{HOTELS, hotels};

fn rank(bytes: &[u8]) -> Result<Ranking, Error> {
    hotels().rank("Quiet", Offers::table_from("table", bytes), &RankOptions::new().explain(false))
}

#[test]
fn every_form_of_a_table_gives_the_same_rows() {
    let plain = "id,description,town\ncafé,\"Quiet and price some integer[> 1, < 9]\",Évora\nb,Lively,\n";
    let tabs = "id\tdescription\ttown\ncafé\tQuiet and price some integer[> 1, < 9]\tÉvora\nb\tLively\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let forms: [Vec<u8>; 12] = [
        tabs.into(),
        tabs.replace('\t', ";").into(),
        format!("\u{feff}{plain}").into(),
        plain.replace('\n', "\r\n").into(),
        plain.trim_end().replace('\n', "\r").into(),
        plain.replace('\n', "\n,,\n\n").into(),
        format!("\"Our offers, \"\"May\",,\nsep=,\n\n{plain}").into(),
        plain.replace("id,description", " ID , \"Description\"").replace("and price", "and\nprice").into(),
        "town,,description,id\nÉvora,,Quiet and price value 2,café\n,,Lively,b,,\n".into(),
        utf16(&format!("\u{feff}{tabs}"), u16::to_le_bytes),
        utf16(plain, u16::to_be_bytes),
        plain.chars().map(|character| character as u8).collect(),
    ];
    let rows = |bytes: &[u8]| serde_json::to_string(&rank(bytes).unwrap()).unwrap();
    let expected = rows(plain.as_bytes());
    assert!(expected.contains(r#""offer":"café""#) && expected.contains(r#""columns":{"town":"Évora"}"#));
    for form in forms {
        assert_eq!(rows(&form), expected, "{}", String::from_utf8_lossy(&form));
    }
}

#[test]
fn a_bad_row_is_placed_and_the_rest_are_ranked() {
    let table = "id,description\na,\"Quiet\nand Hotel\"\n\nb,Quiet and Hotell\nc,\"Quiet\nd,Lively\n,Quiet\ne,\nf,price some integer[> 1, < 9]\ng,price value \"x\"^^xsd:integer\nh,\"Hotel\"\n";
    let ranking = rank(table.as_bytes()).unwrap();
    assert_eq!(ranking.matches.iter().map(|row| &row.offer).collect::<Vec<_>>(), ["a", "h", "d"]);
    let places: Vec<_> = ranking.bad_rows.rows.iter().map(|row| (row.line, row.column, row.character)).collect();
    assert_eq!(places, [(5, 2, Some(11)), (6, 2, None), (8, 1, None), (9, 2, None), (10, 3, None), (11, 2, None)]);
}

#[test]
fn bad_rows_give_exit_2_beside_the_ranking() {
    let scratch = Scratch::new();
    let offers = scratch.file("offers.csv", "id,description\na,Quiet\nb,Qiet\n");
    let run = surnia_json(&["match", HOTELS, "--request", "Quiet", "--offers", &offers]);
    assert_eq!((run.status, &run.json()["matches"][0]["offer"]), (2, &"a".into()));
    assert!(run.stderr.contains("offers.csv: line 3, column 2 (description)") && run.stderr.contains("`Quiet`"));

    let requests =
        scratch.file("requests.csv", "id,description,weights\nx,Quiet and Lively,\ny,Quiet,Hotel=2\nz,Quiet,\n");
    let run = surnia_json(&["match", HOTELS, "--requests", &requests, "--offer", "Quiet"]);
    assert_eq!((run.status, &run.json()["rankings"][0]["id"]), (2, &"z".into()));
    assert!(run.stderr.contains("line 2, column 2") && run.stderr.contains("line 3, column 3 (weights)"));
}

#[test]
fn what_is_no_table_is_refused() {
    for (bytes, cause) in [
        (&b""[..], "empty"),
        (b"name,class\na,Quiet\n", "no header"),
        (b"PK\x03\x04", "workbook"),
        (b"id,id,description\n", "twice"),
    ] {
        let error = rank(bytes).unwrap_err();
        assert!(matches!(error, Error::File(_)) && error.to_string().contains(cause), "{error}");
    }
    surnia(&["match", HOTELS, "--request", "Quiet", "--offers", "absent.csv"])
        .assert_fails(2, &["absent.csv: no such file"]);
}
