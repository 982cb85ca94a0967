//! Handing what contexts found in a round to the ports, on several threads.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;

use super::directory::Port;
use super::{ContextId, PortId};
use crate::dl::{Concept, Role};

/// Most news is for the newest ports, so one stretch for each thread would be uneven.
const STRIPES_EACH: usize = 16;

/// What a worker has for the ports at the end of a round.
#[derive(Default)]
pub struct News {
    /// A port, a new user of it, and how much the port had to say when the user looked.
    pub subscriptions: Vec<(PortId, ContextId, u32)>,
    pub exports: Vec<(PortId, Concept)>,
    pub added_roles: Vec<(PortId, Role)>,
}

/// The ports that one thread delivers to: some stripes of `1 << shift` each.
pub struct District<'a, 'base> {
    stripes: Vec<Option<&'a mut [Cow<'base, Port>]>>,
    shift: u32,
}

impl<'a, 'base> District<'a, 'base> {
    pub fn share_out(ports: &'a mut [Cow<'base, Port>], count: usize) -> Vec<Self> {
        let stripes = if count == 1 { 1 } else { count * STRIPES_EACH };
        let shift = (ports.len() / stripes).next_power_of_two().ilog2();
        let mut districts: Vec<_> = (0..count).map(|_| Self { stripes: Vec::new(), shift }).collect();
        for (number, stripe) in ports.chunks_mut(1 << shift).enumerate() {
            districts.iter_mut().for_each(|district| district.stripes.push(None));
            districts[number % count].stripes[number] = Some(stripe);
        }
        districts
    }

    fn port(&mut self, id: PortId) -> Option<&mut Port> {
        let (stripe, place) = (id as usize >> self.shift, id as usize & ((1 << self.shift) - 1));
        Some(self.stripes[stripe].as_mut()?[place].to_mut())
    }

    /// Returns the contexts that have something new to read, sorted.
    pub fn deliver(mut self, all_news: &[News], is_listed: &mut FixedBitSet) -> Vec<ContextId> {
        let mut dirty = Vec::new();
        let mut touch = |users: &[ContextId]| dirty.extend(users.iter().filter(|&&user| !is_listed.put(user as usize)));
        for news in all_news {
            for &(port, user, seen) in &news.subscriptions {
                let Some(port) = self.port(port) else { continue };
                port.users.push(user);
                // Another worker's news of this round may be there already.
                if port.exports.len() + port.added_roles.len() > seen as usize {
                    touch(&[user]);
                }
            }
            for exports in news.exports.chunk_by(|one, other| one.0 == other.0) {
                let Some(port) = self.port(exports[0].0) else { continue };
                port.exports.extend(exports.iter().map(|export| export.1));
                touch(&port.users);
            }
            for &(port, role) in &news.added_roles {
                let Some(port) = self.port(port) else { continue };
                port.added_roles.push(role);
                touch(&port.users);
            }
        }
        dirty.iter().for_each(|&user: &ContextId| is_listed.remove(user as usize));
        dirty.sort_unstable();
        dirty
    }
}
