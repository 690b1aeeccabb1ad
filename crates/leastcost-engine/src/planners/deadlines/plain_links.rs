//! Links from a finish to a start without a lag, which the library takes apart from the others.

use leastcost::deadlines::Event::{Finish, Start};
use leastcost::deadlines::{Job, Link};

pub(super) fn is_plain(link: &Link) -> bool {
    link.from == Finish && link.to == Start && link.lag.is_zero()
}

pub(super) fn with_links(job: Job, mut links: Vec<Link>) -> Job {
    let job = job.after(links.iter().filter(|link| is_plain(link)).map(|link| link.job));
    links.retain(|link| !is_plain(link));
    job.links(links)
}
