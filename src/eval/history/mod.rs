pub(crate) mod past;
