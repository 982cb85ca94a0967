//! Random Boolean combinations and patterns, checked value by value.

use fastrand::Rng;

use super::*;

#[test]
fn boolean_operations_agree_with_membership_and_sizes_add_up() {
    let ranges = "byte|integer; > 3; < 9|decimal; >= 0.5^decimal; <= 4|real; < 4|rational|float; <= 0^float|boolean|\
        string|string; maxLength 1|string; pattern [ab]{0,2}|PlainLiteral; pattern a*|PlainLiteral; langRange en|\
        PlainLiteral; langRange *-gb; length 1|hexBinary; length 1|gDay; > ---30Z^gDay|time; <= 01:00:00Z^time|\
        dateTimeStamp|yearMonthDuration; < P2M^duration|dayTimeDuration|XMLLiteral";
    let singles = "4|5|127|0.5^decimal|-0^float|true^boolean|a|ab|^string|a@en|a@en-GB|00^hexBinary|P0D^duration|\
        01:00:00Z^time|00:00:00+14:00^time|---31-14:00^gDay|P1M1D^duration|0^XMLLiteral";
    let mut pool: Vec<_> = ranges.split('|').map(set).collect();
    pool.extend(singles.split('|').map(|text| ValueSet::single(value(text))));
    let probes: Vec<_> = pool.iter().flat_map(|set| set.members(3)).collect();
    let mut rng = Rng::with_seed(1);
    for _ in 0..600 {
        let [left, right] = [(); 2].map(|()| pool[rng.usize(..pool.len())].clone());
        let (both, either, outside) = (left.intersection(&right), left.union(&right), right.complement());
        let only_left = left.intersection(&outside);
        for probe in probes.iter().chain(&both.members(3)).chain(&only_left.members(3)).chain(&outside.members(3)) {
            let (in_left, in_right) = (left.contains(probe), right.contains(probe));
            let found = (both.contains(probe), either.contains(probe), outside.contains(probe));
            assert_eq!(found, (in_left && in_right, in_left || in_right, !in_right), "{probe:?}");
        }
        assert_eq!(both.size_up_to(INFINITE).saturating_add(only_left.size_up_to(INFINITE)), left.size_up_to(INFINITE));
        assert_eq!(left.is_subset(&right), only_left.is_empty());
        assert!(right.union(&outside).complement().is_empty());
        let members = only_left.members(9);
        assert!(members.iter().all(|member| only_left.contains(member)));
        assert_eq!(members.into_iter().collect::<ValueSet>().size_up_to(INFINITE), only_left.size_up_to(9));
        pool.extend([both, either, outside, only_left].into_iter().filter(|set| !set.is_empty() && rng.u8(..8) == 0));
    }
}

/// A pattern over `a` and `b`, with its words of up to five letters.
fn pattern(rng: &mut Rng, depth: u32) -> (String, Vec<String>) {
    let join = |left: &[String], right: &[String]| {
        let pairs = left.iter().flat_map(|first| right.iter().map(move |second| format!("{first}{second}")));
        Vec::from_iter(pairs.filter(|word| word.len() <= 5).collect::<std::collections::BTreeSet<_>>())
    };
    if depth == 0 {
        let (text, words) = [("a", "a"), ("b", "b"), ("[ab]", "a b"), ("", "")][rng.usize(..4)];
        return (text.into(), words.split(' ').map(String::from).collect());
    }
    let ((first, left), (second, right)) = (pattern(rng, depth - 1), pattern(rng, depth - 1));
    let (sign, repeats) = match rng.u8(..8) {
        0..=2 => return (format!("({first})({second})"), join(&left, &right)),
        3 | 4 => return (format!("{first}|{second}"), [left, right].concat()),
        5 => ("*", 0..7),
        6 => ("{2,}", 2..7),
        _ => ("{1,3}", 1..4),
    };
    let powers = std::iter::successors(Some(vec![String::new()]), |power| Some(join(power, &left)));
    (format!("({first}){sign}"), powers.take(repeats.end).skip(repeats.start).flatten().collect())
}

#[test]
fn patterns_have_exactly_the_words_that_they_spell() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 {
        let ((text, words), least) = (pattern(&mut rng, 3), rng.usize(..4));
        let found = set(&format!("string; pattern {text}^string; minLength {least}; maxLength 5"));
        let words = words.iter().filter(|word| word.len() >= least);
        let expected: ValueSet = words.map(|word| value(&format!("{word}^string"))).collect();
        assert_eq!(found.size_up_to(INFINITE), expected.size_up_to(INFINITE), "{text}");
        assert!(found.is_subset(&expected) && expected.is_subset(&found), "{text}");
    }
}
