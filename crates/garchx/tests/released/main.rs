//! The released interface still compiles, and still gives the numbers that version 0.1.0 printed.

mod program;

#[test]
fn the_frozen_program_keeps_its_numbers() {
    let found = program::run().unwrap();
    let released = include_str!("numbers.txt");
    assert_eq!(found.lines().count(), released.lines().count());
    for (found, released) in found.lines().zip(released.lines()) {
        let numbers = |line: &str| {
            line.split(' ')
                .skip(1)
                .map(|word| word.parse().unwrap())
                .collect::<Vec<f64>>()
        };
        let (new, old) = (numbers(found), numbers(released));
        // Optimisers stop within about this of the maximum.
        let agree = new.len() == old.len()
            && new
                .iter()
                .zip(old)
                .all(|(new, old)| (new - old).abs() <= 1e-6 * old.abs());
        assert!(agree, "now {found}\nwas {released}");
    }
}
