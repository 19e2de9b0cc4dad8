//! One HTML page that explains a network's reliability to someone who has not studied it: the
//! answer in a sentence, a map of what matters, the weakest parts, and all that was assumed.
//!
//! [`report`] is about terminals that have to stay connected, and [`supply_report`] about customers
//! that have to be supplied. The page is self-contained, and requests nothing from anywhere.

mod causes;
mod devices;
mod findings;
mod inputs;
mod layout;
mod map;
mod names;
mod page;
mod profile;
mod reports;
mod words;

pub use inputs::ReportInputs;
pub use profile::performance_profile;
pub use reports::{Report, SupplyReport, report, supply_report};
