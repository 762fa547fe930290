"""A race against CP-SAT on batches, changeover costs, tariffs, levelling and ranked objectives."""
