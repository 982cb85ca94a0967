//! A user's text stays text, in every format.

use crate::HOTELS;
use crate::program::{Scratch, surnia};

fn output(format: &str) -> String {
    let scratch = Scratch::new();
    let table = "id,description,@note,kind\n=1+1,Quiet,<img src=x>,-2.5\n\x1b[2Jb,Lively,\"a;=2\",+cmd\n";
    let offers = scratch.file("offers.csv", table);
    let run = surnia(&["match", HOTELS, "--request", "Quiet", "--offers", &offers, "--format", format]);
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stdout
}

#[test]
fn csv_has_no_formula() {
    let expected = "rank,offer,name,kind,distance,hypothesis,give_up,keep,'@note,offer_kind\n\
                    1,'=1+1,'=1+1,exact,0.000000,Thing,,,<img src=x>,-2.5\n\
                    2,\x1b[2Jb,\x1b[2Jb,partial,1.000000,Thing,Quiet,Thing,\"a;=2\",'+cmd\n";
    assert_eq!(output("csv"), expected);
}

#[test]
fn the_page_has_no_markup_of_the_users() {
    let page = output("html");
    assert!(page.contains("&#60;img src=x&#62;") && !page.contains("<img"));
}

#[test]
fn the_terminal_gets_no_escape_codes() {
    let text = output("text");
    assert!(text.contains("[2Jb") && !text.contains('\x1b'));
}
