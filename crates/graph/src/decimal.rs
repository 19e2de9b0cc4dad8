//! Subtraction from 1 on decimal digits, where it is exact.

/// A decimal number from 0 to 1, as `0.digits` times ten to the power `-zeros`.
pub(crate) enum UnitDecimal {
    Zero,
    One,
    Fraction { zeros: usize, digits: Vec<u8> },
}

/// With more leading zeros than this, the complement rounds to 1.
const NEGLIGIBLE_ZEROS: usize = 20;

impl UnitDecimal {
    /// Reads plain or scientific notation, with an optional percent sign.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let (text, percent) = text.strip_suffix('%').map_or((text, 0), |t| (t.trim_end(), 2));
        let negative = text.starts_with('-');
        let text = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent = i64::from(exponent.parse::<i32>().ok()?);
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all: Vec<u8> = whole.bytes().chain(fraction.bytes()).collect();
        if all.is_empty() || !all.iter().all(u8::is_ascii_digit) {
            return None;
        }
        let Some(first) = all.iter().position(|&digit| digit != b'0') else {
            return Some(Self::Zero);
        };
        let last = all.iter().rposition(|&digit| digit != b'0')?;
        let digits = all[first..=last].to_vec();
        let zeros =
            i64::try_from(first).ok()? - i64::try_from(whole.len()).ok()? - exponent + percent;
        match usize::try_from(zeros) {
            _ if negative => None,
            Ok(zeros) => Some(Self::Fraction { zeros, digits }),
            Err(_) => (zeros == -1 && digits == b"1").then_some(Self::One),
        }
    }

    /// The number and one minus it, each rounded once.
    pub(crate) fn with_complement(&self) -> (f64, f64) {
        match self {
            Self::Zero => (0.0, 1.0),
            Self::One => (1.0, 0.0),
            Self::Fraction { zeros, digits } if *zeros > NEGLIGIBLE_ZEROS => {
                (round(digits, *zeros), 1.0)
            }
            Self::Fraction { zeros, digits } => {
                let mut rest = vec![b'9'; *zeros];
                rest.extend(digits.iter().map(|digit| b'9' - digit + b'0'));
                // The last digit is not 0, so its complement is not 9 and nothing carries.
                if let Some(last) = rest.last_mut() {
                    *last += 1;
                }
                (round(digits, *zeros), round(&rest, 0))
            }
        }
    }
}

fn round(digits: &[u8], zeros: usize) -> f64 {
    format!("0.{}e-{zeros}", String::from_utf8_lossy(digits)).parse().unwrap_or(0.0)
}
