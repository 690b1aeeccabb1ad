//! The items' models, with each order tied to the choice of a delivery in its period.

use super::Problem;
use crate::lots::formulation::{arrivals, state};
use crate::model::{Model, Name, Names, Sense, Sum, minus, plus};
use crate::{Error, Number};

const LEGEND: &str = "delivery(T) is 1 if the supplier delivers in period T.";

impl Problem {
    /// States it in a model, and gives what arrives of each item in each period. `items` names each and its periods, and
    /// `supplier` the deliveries.
    ///
    /// # Errors
    /// As for [`Model::rule`].
    pub fn formulate(
        &self,
        model: &mut Model,
        items: impl IntoIterator<Item = Names>,
        supplier: Names,
    ) -> Result<Vec<Vec<Sum>>, Error> {
        let deliveries: Vec<_> = model.within(supplier, |model| {
            let choose = |period| model.choice(Name::of("delivery", period), self.delivery_fee());
            (0..self.period_count()).map(choose).collect()
        });
        let mut names = items.into_iter();
        let mut all = Vec::new();
        for (item, number) in self.items().iter().zip(1usize..) {
            let names = names.next().unwrap_or_else(|| Names::of_group(number.to_string()));
            all.push(model.within(names, |model| {
                let orders = state(item, model)?;
                for (period, order) in orders.iter().enumerate().filter_map(|(period, order)| Some((period, (*order)?)))
                {
                    let terms = [plus(order.is_placed), minus(deliveries[period])];
                    model.rule(Name::of("delivered", period), terms, Sense::AtMost, &Number::ZERO)?;
                }
                Ok::<_, Error>(arrivals(&orders))
            })?);
        }
        model.comment(LEGEND);
        Ok(all)
    }
}
