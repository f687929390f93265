//! A number as text: as its cell shows it where the format carries meaning, and with no real digit dropped.

use calamine::{ExcelDateTime, ExcelDateTimeType};
use rustc_hash::FxHashMap;

const MS_IN_DAY: f64 = 86_400_000.0;
/// The day after 9999-12-31.
const DAYS: f64 = 2_958_466.0;
/// Excel has no longer format.
const LONGEST_CODE: usize = 255;

#[derive(Clone, Default)]
pub(super) enum NumberFormat {
    #[default]
    General,
    /// As `General`, with a unit or a currency.
    Labelled {
        before: String,
        after: String,
    },
    /// With at least so many decimals. Separators of thousands belong to the reader's country, and are left out.
    Fixed(usize),
    /// With a per cent sign, a currency, a unit, leading zeros or a mask.
    Meaningful {
        code: String,
        decimals: usize,
        is_percent: bool,
    },
    /// A date is written with its year first, since its format may hide a part of it, or depend on the country.
    Moment {
        has_date: bool,
        has_time: bool,
        has_fraction: bool,
    },
    Elapsed {
        has_fraction: bool,
    },
}

/// A sign of a format's code.
#[derive(Clone, Copy, PartialEq)]
enum Sign {
    Code(char),
    Literal(char),
    /// The first of a colour, a condition or a unit of elapsed time, in brackets.
    Bracketed(char),
}

/// Each with its offset. What only pads a cell is left out.
fn signs(code: &str) -> Vec<(usize, Sign)> {
    let mut signs = Vec::new();
    let mut rest = code.char_indices();
    while let Some((at, sign)) = rest.next() {
        let mut up_to =
            |end: char| String::from_iter(rest.by_ref().map(|(_, it)| it).take_while(|it| *it != end));
        match sign {
            '"' => signs.extend(up_to('"').chars().map(|it| (at, Sign::Literal(it)))),
            '[' => {
                let inner = up_to(']').to_lowercase();
                if let Some(currency) = inner.strip_prefix('$') {
                    signs.extend(
                        currency.chars().take_while(|it| *it != '-').map(|it| (at, Sign::Literal(it))),
                    );
                } else if let Some(first) =
                    inner.chars().next().filter(|first| inner.chars().all(|it| it == *first))
                {
                    signs.push((at, Sign::Bracketed(first)));
                }
            }
            '\\' => signs.extend(rest.next().map(|(_, it)| (at, Sign::Literal(it)))),
            '_' | '*' => _ = rest.next(),
            _ => signs.push((at, Sign::Code(sign.to_ascii_lowercase()))),
        }
    }
    signs
}

fn literals(signs: &[Sign]) -> String {
    signs.iter().filter_map(|it| if let Sign::Literal(sign) = it { Some(*sign) } else { None }).collect()
}

impl NumberFormat {
    pub fn of(code: &str) -> Self {
        if code.len() > LONGEST_CODE || code.eq_ignore_ascii_case("general") {
            return Self::General;
        }
        let first: Vec<Sign> =
            signs(code).into_iter().map(|(_, it)| it).take_while(|it| *it != Sign::Code(';')).collect();
        let bare: String = first
            .iter()
            .filter_map(|it| if let Sign::Code(sign) = it { Some(*sign) } else { None })
            .collect();
        let has_fraction = bare.contains("s.0");
        let has_digits = bare.contains(['#', '?']) || (bare.contains('0') && !has_fraction);
        if first.iter().any(|it| matches!(it, Sign::Bracketed('h' | 'm' | 's'))) {
            return Self::Elapsed { has_fraction };
        }
        if !has_digits
            && !bare.contains("general")
            && !bare.contains("standard")
            && bare.contains(['d', 'm', 'y', 'h', 's'])
        {
            let has_time = bare.contains(['h', 's']);
            return Self::Moment { has_date: bare.contains(['d', 'y']) || !has_time, has_time, has_fraction };
        }
        if let Some(word) =
            first.iter().position(|it| *it == Sign::Code('g')).filter(|_| bare.contains("general"))
        {
            return Self::Labelled { before: literals(&first[..word]), after: literals(&first[word..]) };
        }
        if !has_digits || bare.contains("e+") || bare.contains("e-") || bare.contains("?/") {
            return Self::General;
        }
        let (whole, fraction) = bare.split_once('.').unwrap_or((&bare, ""));
        let decimals = fraction.matches('0').count();
        let says_more = |sign: &Sign| match sign {
            Sign::Code(sign) => !"0#?.,() +".contains(*sign),
            Sign::Literal(sign) => !sign.is_whitespace() && !"()+".contains(*sign),
            Sign::Bracketed(_) => false,
        };
        let has_leading_zero = whole.split_once('0').is_some_and(|(_, after)| after.contains(['0', '#']));
        if has_leading_zero || first.iter().any(says_more) {
            return Self::Meaningful { code: code.into(), decimals, is_percent: bare.contains('%') };
        }
        Self::Fixed(decimals)
    }

    /// One that a file need not spell out. The currency of some depends on the country, so it is not known.
    fn built_in(id: u32) -> Self {
        Self::of(match id {
            7 | 8 | 43 | 44 => "0.00",
            27..=31 | 34..=36 | 50..=58 | 71..=74 | 81 => "yyyy-mm-dd",
            32 | 33 | 75 | 76 | 78 => "h:mm:ss",
            77 => "yyyy-mm-dd h:mm",
            _ => ssfmt::builtin_formats::format_code_from_id(id).unwrap_or("General"),
        })
    }

    /// `is_1904` says that the workbook counts its days from that year.
    pub fn write(&self, number: f64, is_1904: bool) -> String {
        match self {
            _ if !number.is_finite() => number.to_string(),
            Self::General => general(number),
            Self::Labelled { before, after } => format!("{before}{}{after}", general(number)),
            Self::Fixed(decimals) => fixed(number, *decimals),
            Self::Meaningful { code, decimals, is_percent } => {
                meaningful(number, code, *decimals, *is_percent)
            }
            Self::Elapsed { has_fraction } if number.abs() < DAYS => clock(number, *has_fraction),
            Self::Moment { has_date, has_time, has_fraction }
                if (0.0..DAYS - 1_463.0 * f64::from(is_1904)).contains(&number) =>
            {
                let unit = if *has_fraction { MS_IN_DAY } else { MS_IN_DAY / 1_000.0 };
                let rounded = (number * unit).round() / unit;
                let time = clock(rounded.fract(), *has_fraction);
                let day = ExcelDateTime::new(rounded.trunc(), ExcelDateTimeType::DateTime, is_1904);
                let (year, month, day, ..) = day.to_ymd_hms_milli();
                let date = format!("{year:04}-{month:02}-{day:02}");
                if rounded < 1.0 && !(*has_date && is_1904) {
                    time
                } else if *has_time || rounded.fract() > 0.0 {
                    format!("{date} {time}")
                } else {
                    date
                }
            }
            Self::Elapsed { .. } | Self::Moment { .. } => general(number),
        }
    }
}

/// A workbook's formats, by the number of a cell's style.
#[derive(Default)]
pub(super) struct Styles {
    /// The formats that the file spells out, by id.
    pub codes: FxHashMap<u32, String>,
    formats: Vec<NumberFormat>,
}

impl Styles {
    /// Adds the next style, which has the format with this id.
    pub fn push(&mut self, id: u32) {
        let spelled = self.codes.get(&id).map(|code| NumberFormat::of(code));
        self.formats.push(spelled.unwrap_or_else(|| NumberFormat::built_in(id)));
    }

    pub fn format(&self, style: usize) -> &NumberFormat {
        self.formats.get(style).unwrap_or(&NumberFormat::General)
    }
}

/// Hours, minutes and seconds.
pub(super) fn clock(days: f64, has_fraction: bool) -> String {
    let ms = (days.abs() * MS_IN_DAY).round() as u64;
    let seconds = if has_fraction { ms / 1_000 } else { (ms + 500) / 1_000 };
    let sign = if days < 0.0 { "-" } else { "" };
    let fraction = if has_fraction { format!(".{:03}", ms % 1_000) } else { String::new() };
    format!("{sign}{:02}:{:02}:{:02}{fraction}", seconds / 3_600, seconds / 60 % 60, seconds % 60)
}

/// With the 15 digits that Excel keeps.
fn fifteen_digits(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() < 1e15 {
        return (number as i64).to_string();
    }
    format!("{number:.14e}").parse::<f64>().unwrap_or(number).to_string()
}

/// The number without the trace that binary arithmetic leaves so many places after its last digit.
fn without_trace(number: f64, least_decimals: usize, distance: i32) -> Option<f64> {
    (least_decimals.min(12) as i32..=12).find_map(|decimals| {
        let scale = 10_f64.powi(decimals);
        let rounded = (number * scale).round() / scale;
        if (number - rounded).abs() < 10_f64.powi(-distance - decimals.max(2)) { Some(rounded) } else { None }
    })
}

fn general(number: f64) -> String {
    fifteen_digits(without_trace(number, 0, 10).filter(|it| *it != 0.0).unwrap_or(number))
}

fn fixed(number: f64, decimals: usize) -> String {
    let text = fifteen_digits(without_trace(number, decimals, 8).unwrap_or(number));
    let zeros = "0".repeat(decimals.saturating_sub(decimals_of(&text)));
    let point = if decimals > 0 && !text.contains('.') { "." } else { "" };
    format!("{text}{point}{zeros}")
}

fn decimals_of(text: &str) -> usize {
    text.split_once('.').map_or(0, |(_, fraction)| fraction.len())
}

fn meaningful(number: f64, code: &str, decimals: usize, is_percent: bool) -> String {
    let scale = if is_percent { 100.0 } else { 1.0 };
    let plain = fixed(number * scale, decimals);
    let exact = plain.parse::<f64>().map_or(number, |it| it / scale);
    let longer = with_more_decimals(code, decimals_of(&plain).saturating_sub(decimals));
    // A format can also hide a sign, show thousands only, or put a dash for zero.
    let keeps_all =
        |shown: &String| has_digits_of(shown, &plain) && (exact >= 0.0 || shown.contains(['-', '(', '−']));
    let shown = [code, &longer]
        .into_iter()
        .filter_map(|code| ssfmt::format_default(exact, code).ok())
        .find(keeps_all);
    match shown {
        Some(shown) => shown.split_whitespace().collect::<Vec<_>>().join(" "),
        None if is_percent => plain + "%",
        None => plain,
    }
}

/// Whether a text has all digits of a plain number.
pub(super) fn has_digits_of(shown: &str, plain: &str) -> bool {
    let digits = |text: &str| String::from_iter(text.chars().filter(char::is_ascii_digit));
    let wanted = digits(plain);
    let wanted = if wanted.len() > 1 { wanted.strip_prefix('0').unwrap_or(&wanted) } else { &wanted };
    digits(shown).contains(wanted)
}

/// The same format with more zeros after the last digit of each of its sections.
fn with_more_decimals(code: &str, more: usize) -> String {
    let mut longer = code.to_owned();
    if more == 0 {
        return longer;
    }
    for section in signs(code).rsplit(|(_, sign)| *sign == Sign::Code(';')) {
        if let Some((last, _)) = section.iter().rfind(|(_, sign)| matches!(sign, Sign::Code('0' | '#'))) {
            let has_point = section.iter().any(|(_, sign)| *sign == Sign::Code('.'));
            longer.insert_str(last + 1, &format!("{}{}", if has_point { "" } else { "." }, "0".repeat(more)));
        }
    }
    longer
}

/// `2026-03-02T08:00:00.000` as `2026-03-02 08:00:00`, and midnight as the date alone.
pub(super) fn iso_moment(text: &str) -> String {
    let Some((date, time)) = text.trim_end_matches('Z').split_once('T') else { return text.into() };
    let time = match time.split_once('.') {
        Some((seconds, fraction)) if fraction.bytes().all(|digit| digit == b'0') => seconds,
        _ => time,
    };
    if time == "00:00:00" { date.into() } else { format!("{date} {time}") }
}
