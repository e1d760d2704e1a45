pub(crate) mod adaptive;
pub(crate) mod panels;
