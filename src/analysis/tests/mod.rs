mod beyond;
mod limits;
mod runs;
mod theorems;
mod verdicts;
