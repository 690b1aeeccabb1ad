//! A planner whose questions own several groups: the items of one seller share its fee, from a table of its own.

use std::sync::Arc;

use leastcost::model::{Model, Name, Names, Sense, minus, plus};
use leastcost::{Number, Outcome};
use leastcost_engine::inputs::Group;
use leastcost_engine::planner::chart::Chart;
use leastcost_engine::planner::{
    Answer, Breach, Context, Costs, GroupAnswer, List, PlanView, Planner, Pricing, Question, Questions, SharedView,
    Solver, views,
};
use leastcost_engine::results::Results;
use leastcost_engine::run::{Request, run, survey};
use leastcost_engine::value::{Shape, Value};
use leastcost_engine::write::Format;
use leastcost_table::format::Input;
use leastcost_table::schema::{Column, Kind, Role, TableSpec};
use serde_json::json;

static LINE: Column = Column::new("line", Kind::Name, "");
static ITEM: Column = Column::new("item", Kind::Group, "");
static SELLER: Column = Column::new("seller", Kind::Text, "");
static PRICE: Column = Column::new("price", Kind::Number, "").required();
static FEE: Column = Column::new("fee", Kind::Number, "").required();
static BOUGHT: Column = Column::new("bought", Kind::Number, "");
static SELLERS: TableSpec = TableSpec { name: "sellers", help: "", role: Role::Columns(&[&SELLER, &FEE]) };

static PLANNER: Planner = Planner {
    name: "carts",
    about: "",
    columns: &[&LINE, &ITEM, &SELLER, &PRICE],
    common: &[],
    tables: &[&SELLERS],
    example: "",
    row_name: &LINE,
    group: &ITEM,
    repeats_with: None,
    ties: &[&FEE],
    shares: |_| None,
    headings: |_| Vec::new(),
    regroup: None,
    recast: &[],
    constant_facts: &[],
    decisions: &[&BOUGHT],
    consequences: &[],
    namings: &[],
    idle: &[],
    rivals: &[],
    leave_out: None,
    decided: "amount",
    describe: |_| Vec::new(),
    pose: |context, _| {
        let sellers = 0..context.inputs.further(&SELLERS).unwrap().len;
        Ok(Questions {
            typed_periods: Default::default(),
            questions: sellers.map(|seller| Arc::new(Cart::of(context, seller)) as Arc<dyn Question>).collect(),
            headings: vec![Shape::Text.named("line")],
            lists: vec![List {
                leads: true,
                is_ranked: true,
                ..List::new("fees", vec![Shape::Text.named("seller"), Shape::Money.named("fee")])
            }],
            may_search: false,
        })
    },
};

/// One of which must be bought.
#[derive(Clone)]
struct Item(Group, Number);

#[derive(Clone)]
struct Cart {
    seller: String,
    fee: Number,
    groups: Vec<usize>,
    items: Vec<Item>,
}

impl Cart {
    fn of(Context { inputs, .. }: &Context<'_>, row: usize) -> Self {
        let sellers = inputs.further(&SELLERS).unwrap();
        let (seller, fee) = (sellers.texts(&SELLER).unwrap().get(row), sellers.slots(&FEE).unwrap().get(row));
        let is_own = |&group: &usize| inputs.group(group).field(&SELLER).texts()(0) == seller;
        let groups: Vec<_> = (0..inputs.group_count()).filter(is_own).collect();
        let item = |&group: &usize| Item(inputs.group(group), inputs.group(group).field(&PRICE).number(0).unwrap());
        Self { seller: seller.into(), fee: fee.number().unwrap(), items: groups.iter().map(item).collect(), groups }
    }
}

impl Question for Cart {
    fn groups(&self) -> &[usize] {
        &self.groups
    }

    fn member(&self, member: usize) -> &dyn Pricing {
        &self.items[member]
    }

    fn solve(self: Arc<Self>, _: &mut Solver<'_>) -> Answer {
        let answer = |item: &Item| GroupAnswer::new(Outcome::Optimal(item.clone()), |item| item, |why: String| why);
        let groups = self.items.iter().map(answer).collect();
        Answer::new(groups, Some(Box::new(Self::clone(&self))), None)
    }

    fn cost_of(&self, bought: &[Vec<Number>]) -> Result<Costs, Vec<Breach>> {
        if let Some(member) = bought.iter().position(|amounts| amounts[0].is_zero()) {
            return Err(vec![Breach { member: Some(member), index: Some(0), message: "nothing is bought".into() }]);
        }
        let members = self.items.iter().zip(bought).map(|(item, amounts)| &item.1 * &amounts[0]).collect();
        Ok(Costs { members, shared: self.fee.clone() })
    }

    fn formulate(&self, model: &mut Model, _: Vec<Names>) -> Result<(), leastcost::Error> {
        let used = model.choice(Name::of("used", self.groups[0]), &self.fee);
        self.groups.iter().zip(&self.items).try_for_each(|(&group, item)| {
            let bought = model.choice(Name::of("bought", group), &item.1);
            model.rule(Name::of("fee", group), [plus(bought), minus(used)], Sense::AtMost, &Number::ZERO)
        })
    }
}

impl leastcost::Priced for Item {
    fn total_cost(&self) -> &Number {
        &self.1
    }
}

impl SharedView for Cart {
    fn costs(&self) -> Vec<(&'static str, Number)> {
        vec![("delivery", self.fee.clone())]
    }

    fn row_count(&self, _: usize) -> usize {
        1
    }

    fn row<'a>(&'a self, _: usize, _: usize, values: &mut Vec<Value<'a>>) {
        values.extend([self.seller.as_str().into(), (&self.fee).into()]);
    }

    fn rank(&self, _: usize, _: usize) -> [i64; 2] {
        [self.fee.to_i64().unwrap(), 0]
    }

    fn sentences(&self, all: &[Box<dyn SharedView>]) -> Vec<String> {
        vec![format!("Order {} lines.", views::<Self>(all).map(|cart| cart.items.len()).sum::<usize>())]
    }
}

impl Pricing for Item {
    fn count(&self) -> usize {
        1
    }

    fn name(&self, row: usize) -> Value<'_> {
        self.0.name_value(row)
    }
}

impl PlanView for Item {
    fn total_cost(&self) -> &Number {
        &self.1
    }

    fn costs(&self) -> Vec<(&'static str, Number)> {
        vec![("goods", self.1.clone())]
    }

    fn sentences(&self) -> Vec<String> {
        Vec::new()
    }

    fn decision(&self, _: usize) -> Number {
        1.into()
    }

    fn charts(&self) -> Vec<Chart<'_>> {
        Vec::new()
    }

    fn row_count(&self) -> usize {
        1
    }

    fn row<'a>(&'a self, row: usize, values: &mut Vec<Value<'a>>) {
        values.push(self.0.name_value(row));
    }
}

fn request(own_plan: Option<&'static str>) -> Request {
    let items = "item,line,seller,price\nnut,a,North,1\nbolt,b,South,2\nwasher,c,North,4\n";
    Request {
        tables: vec![("sellers".into(), Input::of_bytes("sellers", "seller,fee\nSouth,20\nNorth,10\n"))],
        check: own_plan.map(|plan| Input::of_bytes("plan", plan)),
        ..Request::new(&PLANNER, Input::of_bytes("items", items))
    }
}

fn solved(own_plan: Option<&'static str>) -> Results {
    run(&request(own_plan), &mut Vec::new()).unwrap()
}

fn written(results: &Results, format: Format) -> String {
    let mut bytes = Vec::new();
    results.write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn json(results: &Results) -> serde_json::Value {
    serde_json::from_str(&written(results, Format::Json)).unwrap()
}

#[test]
fn groups_keep_their_order_and_the_fees_belong_to_none() {
    let results = solved(None);
    let (json, summary) = (json(&results), written(&results, Format::Text(9)));
    let costs: Vec<_> = json["groups"].as_array().unwrap().iter().map(|group| &group["total_cost"]).collect();
    assert_eq!(json!([costs, json["total_cost"]]), json!([[1, 2, 4], 37]));
    assert_eq!((results.shared_cost(), results.lower_bound()), (&30.into(), Some(&37.into())));
    assert!(summary.starts_with("Optimal: the least cost for 3 items is 37.00 (goods 7.00, delivery 30.00)."));
    assert_eq!(json["fees"], json!([{"seller": "North", "fee": 10}, {"seller": "South", "fee": 20}]));
    assert!(summary.ends_with("\nOrder 3 lines.\n\nseller    fee\nNorth   10.00\nSouth   20.00\n"), "{summary}");
    assert!(written(&results, Format::Html).contains("<h2>Fees</h2>"));
}

#[test]
fn a_plan_is_priced_question_by_question() {
    let dearer = json(&solved(Some("item,line,bought\nwasher,c,3\nnut,a,1\nbolt,b,1\n")));
    assert_eq!(json!([dearer["checked_cost"], dearer["saving"], dearer["groups"][2]["saving"]]), json!([45, 8, 8]));
    let broken = json(&solved(Some("item,line,bought\nwasher,c,0\nnut,a,1\nbolt,b,1\n")));
    assert_eq!(
        broken["violations"],
        json!([{"group": "washer", "name": "c", "row": 2, "message": "nothing is bought"}])
    );
}

#[test]
fn a_model_has_rules_across_groups() {
    let model = written(&solved(None), Format::Lp);
    assert!(
        model.contains("fee(1): + bought(1) - used(1) <= 0") && model.contains("fee(3): + bought(3) - used(1) <= 0")
    );
}

#[test]
fn a_survey_says_that_groups_are_tied() {
    assert!(survey(&request(None), &mut Vec::new()).unwrap().is_tied);
}
