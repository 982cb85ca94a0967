//! Identity, membership and size in each value space.

use super::*;

#[test]
fn literals_denote_the_same_value_exactly_within_a_row() {
    let rows: &[&[&str]] = &[
        &["1", "+01^byte", "1.000^decimal", "2/2^rational", " 1\n^unsignedLong", "1.0000000000000000000000^decimal"],
        &["0", "-0^nonNegativeInteger", ".0^decimal"],
        &["0.5^decimal", "1/2^rational"],
        &["1/3^rational", "100000000000000000000/300000000000000000000^rational"],
        &["0.3333333333333333^decimal"],
        &["1^float", "1.00000001^float", "10e-1^float"],
        &["1^double"],
        &["1.00000001^double"],
        &["0^float", "+0.0^float", "1e-60^float"],
        &["-0^float"],
        &["INF^float", "1e60^float", "+INF^float"],
        &["NaN^float"],
        &["NaN^double"],
        &["true^boolean", "1^boolean"],
        &["a", "a@^PlainLiteral", "a^token", "a^NCName", "a^language"],
        &["a@en-GB", "a@en-gb", "a@EN-gb^PlainLiteral"],
        &["a^anyURI"],
        &["0FB7^hexBinary", "0fb7^hexBinary"],
        &["D7c=^base64Binary", "D7 c =^base64Binary"],
        &["2000-01-01T00:00:00Z^dateTime", "1999-12-31T24:00:00.0-00:00^dateTimeStamp"],
        &["2000-01-01T01:00:00+01:00^dateTime"],
        &["2000-01-01T00:00:00^dateTime"],
        &["-0001-02-28T00:00:00.25^dateTime"],
        &["2000-01-02+12:00^date"],
        &["2000-01-01-12:00^date"],
        &["00:00:00^time", "24:00:00^time"],
        &["P1Y^duration", "P12M^yearMonthDuration", "P1Y0DT0S^duration"],
        &["P1D^duration", "PT24H^dayTimeDuration", "PT1439M60.0S^duration"],
        &["P0M^yearMonthDuration", "-PT0S^dayTimeDuration"],
        &["-P1M1D^duration"],
        &["<a y='1' x=\"&#60;\"/>^XMLLiteral", "<a\nx='&lt;' y = '1' xmlns:u='urn:u'></a >^XMLLiteral"],
        &[" <a y='1' x='&lt;'/>^XMLLiteral"],
        &[
            "<p:a xmlns:p='urn:p'><p:b/>&gt;</p:a>^XMLLiteral",
            "<p:a xmlns:p='urn:p'><p:b xmlns:p='urn:p'/><![CDATA[>]]></p:a>^XMLLiteral",
        ],
    ];
    let all: Vec<_> =
        rows.iter().enumerate().flat_map(|(row, texts)| texts.iter().map(move |text| (row, text))).collect();
    let mut names = Names::default();
    for (row, text) in &all {
        for (other_row, other) in &all {
            assert_eq!(value(text) == value(other), row == other_row, "{text} and {other}");
        }
        let written = value(text).to_literal(&mut names).unwrap();
        assert_eq!(value_of(&names, written), Ok(value(text)), "{text}");
    }
}

#[test]
fn malformed_literals_are_refused() {
    let texts = "^integer|1.0^integer|128^byte|-1^unsignedInt|0^positiveInteger|1e3^decimal|.^decimal|1/0^rational|\
        1/-2^rational|1,5^double|yes^boolean|a  b^token|a:b^NCName|1a^Name|\0^string|a@en_GB|ABC^hexBinary|\
        D7d=^base64Binary|D7c^base64Binary|2001-02-29^date|1900-02-29^date|01-01-01^date|02001^gYear|--02-30^gMonthDay|\
        2000-01-01^dateTime|2000-01-01T24:00:01^dateTime|2000-01-01T00:00:60^dateTime|2000-01-01T00:00:00^dateTimeStamp|\
        00:00:00+14:01^time|00:00:00.^time|0é:00:00^time|P^duration|P1DT^duration|P1M1Y^duration|P-1D^duration|\
        P1.5D^duration|P1D^yearMonthDuration|P1M^dayTimeDuration|<a>^XMLLiteral|<a></b>^XMLLiteral|<p:a/>^XMLLiteral|\
        &^XMLLiteral|a^langString";
    for text in texts.split('|') {
        assert!(matches!(try_value(text), Err(DatatypeError::Malformed(_))), "{text}");
    }
    assert!(matches!(try_value("1^MyUnit"), Err(DatatypeError::Unknown(_))));
}

const CHARACTERS: u64 = 1_112_061;

const SIZES: &[(&str, u64)] = &[
    ("byte & unsignedInt", 128),
    ("long & !nonNegativeInteger", 1 << 63),
    ("nonNegativeInteger & nonPositiveInteger", 1),
    ("integer; > 0.5^decimal; < 7/2^rational", 3),
    ("integer; >= 99999999999999999999999999; <= 100000000000000000000000001", 3),
    ("integer; totalDigits 2", 199),
    ("decimal; fractionDigits 0; > -2; < 1.5e0^double", 3),
    ("decimal; > 0; < 0.000000000000000000001^decimal", INFINITE),
    ("decimal; >= 1/3^rational; <= 1/3^rational", 0),
    ("real; >= 1/3^rational; <= 1/3^rational", 1),
    ("real; >= 1; <= 1 & !integer", 0),
    ("real; > 0; < 1 & !rational", INFINITE),
    ("rational; > 0; < 1 & !decimal", INFINITE),
    ("decimal; >= 1; <= 2 & !decimal; > 1; < 2", 2),
    ("double & real", 0),
    ("float", (1 << 32) - (1 << 24) + 3),
    ("float; > 0.0^float; < 1.401298464324817e-45^float", 0),
    ("float; >= 0^float; <= -0^float", 2),
    ("float; > -0^float; <= 0^float", 0),
    ("float; >= NaN^float", 0),
    ("float & !float; >= -INF^float", 1),
    ("double; > 1.7976931348623157e308^double", 1),
    ("double; >= 1; < 2", 1 << 52),
    ("boolean", 2),
    ("string; maxLength 1", CHARACTERS + 1),
    ("string; pattern .", CHARACTERS - 2),
    ("string; pattern [a-c]{2,3}", 36),
    ("string; pattern a|a|(a)", 1),
    ("string; pattern [a-z-[aeiou]]", 21),
    ("string; pattern [^a-[b]] & !string; pattern [^ab]", 0),
    ("string; pattern [+-]?[0-9-]", 33),
    (r"string; pattern \p{IsBasicLatin} & string; pattern \d|\s|\p{Lu}", 40),
    ("string; pattern a(b|c) & !string; pattern ab", 1),
    ("string; pattern (aa)* & string; pattern (aaa)*; maxLength 600", 101),
    ("string; pattern (aa)*; length 1000000000001", 0),
    ("string; pattern (aa)*; minLength 7; maxLength 1000000000000", 499_999_999_997),
    ("string; pattern a*b*; length 999", 1000),
    ("string; pattern a*", INFINITE),
    ("string; pattern a{0,5}; minLength 2", 4),
    ("string & !string; maxLength 2147483647", INFINITE),
    ("token; length 1 & string; pattern \\s", 0),
    ("NCName & !Name", 0),
    ("Name & !NMTOKEN", 0),
    ("language & !NCName", 0),
    ("token & !normalizedString", 0),
    ("language; length 1", 52),
    ("anyURI & string", 0),
    ("anyURI; pattern x[12]", 2),
    ("hexBinary; maxLength 2", 1 + 256 + 65_536),
    ("base64Binary; length 0", 1),
    ("hexBinary & base64Binary", 0),
    ("PlainLiteral; length 0", INFINITE),
    ("PlainLiteral; length 0 & !PlainLiteral; langRange *", 1),
    ("PlainLiteral & !string & !langString", 0),
    ("PlainLiteral; langRange en-GB & !PlainLiteral; langRange en", 0),
    ("PlainLiteral; langRange en; langRange de", 0),
    ("PlainLiteral; langRange en; pattern a & !PlainLiteral; langRange en-GB", INFINITE),
    ("XMLLiteral", INFINITE),
    ("dateTime; >= 2000-01-01T00:00:00Z^dateTime; <= 2000-01-01T01:00:00+01:00^dateTime", 1681),
    ("dateTime; >= 2000-01-01T00:00:00^dateTime; <= 2000-01-01T00:00:00^dateTime", 1),
    ("dateTime; >= 2000-01-01T00:00:00^dateTime; <= 2000-01-02T04:00:00^dateTime & dateTimeStamp", 0),
    ("dateTimeStamp; >= 2000-01-01T00:00:00^dateTime; <= 2000-01-02T04:00:00.1^dateTime", INFINITE),
    ("date & dateTime", 0),
    ("date; >= 2000-01-01^date; <= 2000-01-02^date", 2),
    ("date; >= 2000-01-01Z^date; <= 2000-01-01Z^date", 1),
    ("date; >= 2000-01-01-12:00^date; <= 2000-01-01-12:00^date", 2),
    ("gYear; > 1999^gYear; < 2002^gYear", 2 * 1682),
    ("gMonth", 12 * 1682),
    ("gMonthDay", 366 * 1682),
    ("gDay; < ---01+14:00^gDay", 0),
    ("time; <= 00:00:00+14:00^time", 1),
    ("time; >= 00:00:00Z^time; <= 00:00:00Z^time", 841),
    ("time; < 00:00:00^time", 0),
    ("yearMonthDuration; >= -P1M^duration; < P1Y^duration", 13),
    ("yearMonthDuration; > P0M^duration; <= P2M^duration", 2),
    ("yearMonthDuration & dayTimeDuration", 1),
    ("duration & !yearMonthDuration & !dayTimeDuration", INFINITE),
    ("!Literal", 0),
];

#[test]
fn ranges_have_their_exact_sizes_and_list_that_many_members() {
    let mut names = Names::default();
    for &(text, size) in SIZES {
        let set = set(text);
        assert_eq!(set.size_up_to(INFINITE), size, "{text}");
        assert_eq!(set.size_up_to(5), size.min(5), "{text}");
        assert_eq!((set.is_empty(), set.as_single().is_some()), (size == 0, size == 1), "{text}");
        let members = set.members(40);
        assert_eq!(members.iter().cloned().collect::<ValueSet>().size_up_to(INFINITE), size.min(40), "{text}");
        for member in members {
            assert!(set.contains(&member), "{text}: {member:?}");
            if let Some(literal) = member.to_literal(&mut names) {
                assert_eq!(value_of(&names, literal), Ok(member), "{text}");
            }
        }
    }
}

#[test]
fn ranges_hold_the_values_that_the_specifications_give_them() {
    for (range, inside, outside) in [
        ("PlainLiteral; langRange de-DE", "a@de-DE|a@de-Latn-DE|a@de-DE-x-goethe", "a@de|a@de-x-DE|a@de-Deva|a"),
        ("PlainLiteral; langRange *-CH", "a@fr-CH|a@de-ch-1996", "a@ch|a@fr"),
        ("PlainLiteral; length 2", "ab|ab@en|é𝄞", "a@en|ab^anyURI"),
        ("string; pattern ^a$^string", "^a$^string", "a"),
        (r"string; pattern \w+", "é|a1|a+", "a_b|a b"),
        ("double; >= 0", "-0^double|INF^double", "NaN^double|0|0^float"),
        (
            "dateTime; >= 1956-01-01T04:00:00-05:00^dateTime",
            "1956-01-01T09:00:00Z^dateTime|1956-01-01T23:00:01^dateTime",
            "1956-01-01T10:00:00+02:00^dateTime|1956-01-01T23:00:00^dateTime",
        ),
        ("date; < 2024-03-01^date", "2024-02-29^date|2024-02-29-09:59^date", "2024-02-29-10:00^date|2024-03-01^date"),
        ("gYearMonth; >= 0000-01Z^gYearMonth", "0000-02^gYearMonth", "-0001-12Z^gYearMonth|0000-01^gYearMonth"),
    ] {
        inside.split('|').for_each(|text| assert!(set(range).contains(&value(text)), "{text} in {range}"));
        outside.split('|').for_each(|text| assert!(!set(range).contains(&value(text)), "{text} not in {range}"));
    }
}

#[test]
fn every_value_of_a_small_calendar_type_has_its_own_literal() {
    let mut names = Names::default();
    for text in ["gDay; < ---03^gDay", "gDay; > ---29^gDay", "date; > 1999-12-30Z^date; < 2000-01-02Z^date"] {
        for member in set(text).members(usize::MAX).into_iter().step_by(7) {
            let literal = member.to_literal(&mut names).unwrap();
            assert_eq!(value_of(&names, literal), Ok(member));
        }
    }
}

#[test]
fn a_word_too_long_to_write_is_still_matched_against_patterns() {
    let long = &set("string; length 4000000001").members(1)[0];
    assert!(set("string; pattern a(aa)*").contains(long));
    assert!(!set("string; pattern (aa)*").contains(long));
}
