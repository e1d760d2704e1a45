mod limits;
mod runs;
mod theorems;
mod verdicts;
