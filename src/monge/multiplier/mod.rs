//! The multiplier search: the cheapest path of a given number of edges, in time that does not grow with that number.
//!
//! This is Lagrangian relaxation. Where a Monge cost does not depend on the step, the least total is convex in the
//! number of edges. So add a *multiplier* to the cost of every edge, find the cheapest path of any length in one
//! `pass`, and adjust the multiplier until the path has the right length.
//!
//! Each file imports only those below it here:
//!
//! | File | Job |
//! |---|---|
//! | `search` | Runs the passes, first on a thinned graph, so that one or two over the whole graph are enough. |
//! | `bracket`, `thin`, `leftmost` | The next multiplier; the thinned graph's nodes; the choice among ties. |
//! | `views` | A graph from a closure, and a thinned graph. |
//! | `pass`, `lines` | The cheapest path for one multiplier: for any cost, and for a linear one. |
//! | `costs` | What a problem must provide. |
//! | `queue` | What a pass leaves behind. |
//! | `cuts`, `shape` | A path as a set of nodes; which edges exist. |

mod bracket;
mod costs;
mod cuts;
mod leftmost;
mod lines;
mod pass;
mod queue;
mod search;
mod shape;
#[cfg(test)]
mod tests;
mod thin;
mod views;

pub(crate) use costs::Costs;
pub(crate) use cuts::Cuts;
pub(crate) use lines::pass_of_lines;
pub(crate) use pass::pass;
pub(crate) use queue::{Queues, Way};
pub(crate) use search::{Search, any_path};
pub(crate) use shape::Shape;
pub(crate) use views::Plain;
