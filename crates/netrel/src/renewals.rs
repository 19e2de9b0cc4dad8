//! Reading a table of the edges that could be renewed.

use crate::{
    Network, Renewal,
    io::{Note, ReadError, ReadOptions, Records, Topic, read_records},
};

/// The renewals in the [edge table](ReadOptions::edge_table) of the `options`, and the reader's notes.
///
/// A row has an edge's id, its `cost`, and its rate, repair time or probability once renewed. One that
/// changes none of those offers nothing.
///
/// ```
/// use netrel::{Renewal, EdgeId, io::{ReadOptions, read_bytes}};
///
/// let network = read_bytes(b"id,from,to,q\nP1,well,town,0.1\n", &ReadOptions::new())?.into_network();
/// let options = ReadOptions::new().edge_table_bytes("pipe,p,cost\nP1,0.999,500\n");
/// let (renewals, _notes) = netrel::read_renewals(&network, &options)?;
/// assert_eq!(renewals, [Renewal::of(EdgeId::new(0)).probability("0.999".parse()?).cost(500.0)]);
/// # Ok::<(), netrel::Error>(())
/// ```
///
/// # Errors
/// If the table cannot be read, or none of its rows matches an edge.
pub fn read_renewals(
    network: &Network,
    options: &ReadOptions,
) -> Result<(Vec<Renewal>, Vec<Note>), ReadError> {
    // Edges with nothing but their ids show just what the table says.
    let mut records = Records::new();
    for (id, edge) in network.edges() {
        records.add_edge("root", &id.to_string(), edge.name().map(|name| ("id", name)));
    }
    let offers = read_records(&records, options)?;
    let renewals = offers.network().edges().filter_map(|(id, edge)| {
        let is_rated = edge.failures_per_year().is_some() && edge.repair_hours().is_some();
        let mut own = edge
            .probability()
            .filter(|_| !is_rated)
            .into_iter()
            .fold(Renewal::of(id), Renewal::probability);
        own = edge.fixed_failures_per_year().into_iter().fold(own, Renewal::failures_per_year);
        own = edge.failures_per_km_year().into_iter().fold(own, Renewal::failures_per_km_year);
        own = edge.repair_hours().into_iter().fold(own, Renewal::repair_hours);
        (own != Renewal::of(id)).then(|| offers.cost(id).into_iter().fold(own, Renewal::cost))
    });
    let notes = offers
        .notes()
        .iter()
        .chain(offers.notes_on(Topic::Costs))
        .chain(offers.notes_on(Topic::Rates));
    let is_news = |note: &&Note| {
        !matches!(note, Note::LifetimesLeftOut { .. } | Note::GuessedLifetimes { .. })
    };
    Ok((renewals.collect(), notes.filter(is_news).cloned().collect()))
}
