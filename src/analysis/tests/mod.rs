mod beyond;
mod fates;
mod limits;
mod runs;
mod sweeps;
mod theorems;
mod verdicts;
