//! Choosing among edge orders by trying each a little.
//!
//! Orders of equal width differ a thousandfold in their states, and no forecast tells them apart.

use crate::AnalysisError;

/// Sorts `orders` by what a trial of each costs, the least first, and returns that least cost.
/// Equal ones keep their places. One that costs nothing wins at once.
///
/// An order whose trial runs out of memory is dropped, so long as another is left.
pub(super) fn rank<T>(
    orders: &mut Vec<T>,
    mut cost: impl FnMut(&mut T) -> Result<f64, AnalysisError>,
) -> Result<f64, AnalysisError> {
    let (mut untried, mut ranked) = (std::mem::take(orders).into_iter(), Vec::new());
    while let Some(mut order) = untried.next() {
        match cost(&mut order) {
            Ok(0.0) => {
                *orders = [order]
                    .into_iter()
                    .chain(ranked.into_iter().map(|(_, own)| own))
                    .chain(untried)
                    .collect();
                return Ok(0.0);
            }
            Ok(cost) => ranked.push((cost, order)),
            Err(error) if error.is_out_of_memory() && ranked.len() + untried.len() > 0 => {}
            Err(error) => return Err(error),
        }
    }
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let least = ranked.first().map_or(f64::INFINITY, |&(cost, _)| cost);
    *orders = ranked.into_iter().map(|(_, order)| order).collect();
    Ok(least)
}
