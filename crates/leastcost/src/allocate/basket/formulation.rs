//! A basket as a mixed-integer model: its items' models, with each price range tied to the choice of its seller.

use super::problem::Problem;
use crate::allocate::formulation::state;
use crate::model::{Limit, Model, Name, Names, Sense, Sum, minus, plus};
use crate::{Error, Number};

const LEGEND: &str = "seller(K) is 1 if seller K is used, and waived(K) if its fee is waived.";

impl Problem {
    /// States it in a model, and gives the amount of each source of each item. `items` names each and its sources, and
    /// the rows of `sellers` are those. An item that has no plan by itself leaves the model without a solution.
    ///
    /// # Errors
    /// As for [`Model::rule`].
    pub fn formulate(
        &self,
        model: &mut Model,
        items: impl IntoIterator<Item = Names>,
        sellers: Names,
    ) -> Result<Vec<Vec<Sum>>, Error> {
        let numbered = (1..).map(|number: usize| Names::of_group(number.to_string()));
        let mut items = items.into_iter();
        let items = numbered.map(|numbered| items.next().unwrap_or(numbered));
        model.within(sellers, |model| self.state(model, items))
    }

    /// Where the fee is waived, if there is a fee.
    fn waived_from(&self, seller: usize) -> Option<&Number> {
        self.free_from(seller).filter(|_| !self.delivery_fee(seller).is_zero())
    }

    fn state(&self, model: &mut Model, items: impl Iterator<Item = Names>) -> Result<Vec<Vec<Sum>>, Error> {
        let zero = &Number::ZERO;
        let choose = |seller| model.choice(Name::of("seller", seller), self.delivery_fee(seller));
        let used: Vec<_> = (0..self.seller_count()).map(choose).collect();
        let mut spends = vec![Vec::new(); self.seller_count()];
        let mut amounts = Vec::new();
        for (item, names) in (0..self.item_count()).zip(items) {
            let seller = |source: usize| self.seller(item, source);
            let threshold =
                |source| Some(self.waived_from(seller(source)).unwrap_or(zero).max(self.min_spend(seller(source))));
            amounts.push(model.within(names, |model| {
                let mut amounts = Vec::new();
                for (source, stated) in state(self.item(item), model, threshold)?.into_iter().enumerate() {
                    let terms = stated.choices.into_iter().chain([minus(used[seller(source)])]);
                    model.rule(Name::of("shipped", source), terms, Sense::AtMost, zero)?;
                    spends[seller(source)].extend(stated.costs);
                    amounts.push(vec![plus(stated.amount)]);
                }
                Ok::<_, Error>(amounts)
            })?);
        }
        model.comment(LEGEND);
        for (seller, spend) in spends.into_iter().enumerate() {
            let least = self.min_spend(seller);
            let mut due = vec![(-least, used[seller])];
            if let Some(free_from) = self.waived_from(seller) {
                let waived = model.choice(Name::of("waived", seller), &-self.delivery_fee(seller));
                model.rule(Name::of("waiver", seller), [plus(waived), minus(used[seller])], Sense::AtMost, zero)?;
                due.push((least - free_from.max(least), waived));
            }
            let has_terms = due.iter().any(|(spend, _)| !spend.is_zero());
            let (name, terms) = (Name::of("spend", seller), spend.into_iter().chain(due));
            if !least.is_zero() {
                model.limit(Limit::new("min_spend", Some(seller), least), name, terms, Sense::AtLeast, zero)?;
            } else if has_terms {
                model.rule(name, terms, Sense::AtLeast, zero)?;
            }
        }
        if let Some(most) = self.max_sellers() {
            let (limit, all) = (Limit::new("max_sellers", None, most), used.into_iter().map(plus));
            model.limit(limit, Name::alone("sellers"), all, Sense::AtMost, &most.into())?;
        }
        Ok(amounts)
    }
}
