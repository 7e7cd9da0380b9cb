/** How often a parent has taken or given up a child, in any tree. What is remembered of a place holds while these do. */
export const placements = { arrivals: 0, departures: 0 };
