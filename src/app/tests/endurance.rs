//! A seeded random walk through the window. `TROPHIC_WALK=5000` takes a longer one, and `TROPHIC_SEED` another.

use egui_kittest::kittest::NodeT;

use super::*;
use crate::testing::{CAUGHT, mangled, of_text};

/// A long walk is undone after each so many steps, as undo reaches back only so far.
const ROUND: u64 = 5000;
const TYPED: [&str; 16] = [
    "0",
    "-1",
    "1e308",
    "-1e308",
    "1e-300",
    "1e9",
    "0.5",
    "3",
    "1/0",
    "2*pi",
    "sin(t)",
    "1/(t-5)",
    "exp(t)",
    "if(t<1,0,1e6)",
    "(",
    "τ 中",
];
const KEYS: [Key; 16] = [
    Key::K,
    Key::F,
    Key::Z,
    Key::Z,
    Key::Y,
    Key::P,
    Key::R,
    Key::D,
    Key::M,
    Key::N,
    Key::E,
    Key::S,
    Key::L,
    Key::Num1,
    Key::Num2,
    Key::Num0,
];

fn setting(name: &str, usual: u64) -> u64 {
    std::env::var(name).map_or(usual, |text| text.parse().unwrap())
}

/// In megabytes, where the system tells.
fn memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(
        status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.split_whitespace().next()?.parse::<u64>().ok()?
            / 1024,
    )
}

impl Window {
    /// The place of any widget of that role. Nothing is pressed that would end the walk or write elsewhere.
    fn any(&self, role: Role, random: &mut fastrand::Rng) -> Option<egui::Rect> {
        let is_safe = |node: &egui_kittest::Node<'_>| {
            !node.accesskit_node().label().is_some_and(|label| ["Quit", "File"].contains(&label.as_str()))
        };
        let all: Vec<egui::Rect> = self.0.query_all_by_role(role).filter(is_safe).map(|node| node.rect()).collect();
        random.choice(all)
    }

    fn gesture(&mut self, from: Pos2, to: Pos2) {
        self.0.hover_at(from);
        self.0.drag_at(from);
        self.0.hover_at(from.lerp(to, 0.5));
        self.0.drop_at(to);
        self.0.run_steps(2);
    }

    fn undo_all_to(&mut self, start: &Scenario) {
        self.0.state().files.exports().iter().for_each(|task| task.cancel());
        while self.0.state().document.can_undo() {
            self.apply(Command::Undo);
        }
        self.apply(Command::CloseDialog);
        self.0.state_mut().progress = Default::default();
        self.settle();
        assert_eq!(self.scenario(), start);
        assert!(self.shows("Verdict: The predator persists"));
    }

    fn act(&mut self, random: &mut fastrand::Rng) {
        let kinds = [
            Role::Slider,
            Role::Slider,
            Role::Button,
            Role::Button,
            Role::Button,
            Role::Image,
            Role::TextInput,
            Role::CheckBox,
            Role::RadioButton,
        ];
        let role = random.choice(kinds).unwrap();
        let place = self.any(role, random).unwrap_or(self.0.ctx.content_rect());
        let [from, to] = [(); 2].map(|()| place.lerp_inside([random.f32(), random.f32()]));
        match random.u8(..20) {
            0 => self.apply(Command::LoadPreset(random.choice(presets()).unwrap().id)),
            // The harness takes points, and the zoom follows the size, so the two would feed each other.
            1 => {
                let pixels = vec2(720.0 + 1300.0 * random.f32(), 480.0 + 700.0 * random.f32());
                self.0.set_size(pixels / self.0.ctx.zoom_factor());
            }
            2 | 3 => self.0.key_press_modifiers(Modifiers::COMMAND, random.choice(KEYS).unwrap()),
            4 => self.0.key_press(
                random.choice([Key::F5, Key::Escape, Key::Escape, Key::ArrowRight, Key::PageDown, Key::Space]).unwrap(),
            ),
            5 => self.apply(Edit::Draft(mangled(self.scenario().model_text(), random)).into()),
            6 => {
                self.0.hover_at(from);
                self.0.event(egui::Event::Zoom(random.choice([1e-6, 0.5, 3.0, 1e6]).unwrap()));
            }
            _ if matches!(role, Role::Slider | Role::Image) => {
                self.gesture(from, to + vec2(300.0 * (random.f32() - 0.5), 0.0))
            }
            _ => {
                self.gesture(from, from);
                if role == Role::TextInput {
                    self.0.key_press_modifiers(Modifiers::COMMAND, Key::A);
                    self.0.event(egui::Event::Text(random.choice(TYPED).unwrap().into()));
                    self.0.key_press(Key::Enter);
                }
            }
        }
        self.0.run_steps(3);
    }
}

#[test]
fn a_random_walk_breaks_nothing_and_can_all_be_undone() {
    let (folder, start) = (tempfile::tempdir().unwrap(), open("lu2018-fig1", ""));
    let (mut random, length) = (fastrand::Rng::with_seed(setting("TROPHIC_SEED", 1)), setting("TROPHIC_WALK", 400));
    let names = Arc::new(std::sync::atomic::AtomicUsize::new(0));
    let place = folder.path().to_owned();
    let picker: FilePicker = Arc::new(move |_: &FileRequest| {
        PickerAnswer::Chosen(place.join(names.fetch_add(1, std::sync::atomic::Ordering::Relaxed).to_string()))
    });
    let builder = Harness::builder().with_size([1280.0, 720.0]).allow_missing_glyphs();
    let mut window = Window(
        builder.build_eframe(|context| App::new(&context.egui_ctx, Document::new(start.clone(), None), picker, None)),
    );
    let (mut titles, mut sizes) = (std::collections::HashSet::new(), Vec::new());
    for step in 0..length {
        window.act(&mut random);
        let app = window.0.state();
        assert_eq!(CAUGHT.lock().unwrap().clone(), [""; 0], "by step {step}");
        titles.insert(app.document.scenario().title.clone());
        match &app.dialog {
            Some(Dialog::Unsaved(leaving)) => window.apply(Command::CloseWithoutSaving(leaving.clone())),
            Some(Dialog::Export(_)) if random.u8(..4) == 0 => window.0.get_by_label("Choose a file…").click_accesskit(),
            _ => {}
        }
        if (step + 1) % ROUND == 0 {
            window.undo_all_to(&start);
        }
        sizes.extend(memory().filter(|_| (step + 1) % (length / 8) == 0));
    }
    println!(
        "{} scenarios, {} files, megabytes along the way: {sizes:?}",
        titles.len(),
        std::fs::read_dir(folder.path()).unwrap().count()
    );
    assert!(titles.len() > 5 && std::fs::read_dir(folder.path()).unwrap().count() > 0);
    window.undo_all_to(&start);
}

#[test]
fn the_window_survives_a_panic_says_so_and_keeps_the_work() {
    for place in ["run", "survey", "plots"] {
        let folder = tempfile::tempdir().unwrap();
        let scenario = of_text(&format!("param break_{place} = 0\nx' = x - x^2\nx(0) = 1"));
        let mut window = Window::with_picker(scenario, Some(folder.path().join("a.ron")));
        window.type_in(&format!("break_{place} value, typed"), "1");
        while !window.shows(&format!("trophic has a bug: the {place} broke on purpose")) {
            window.settle();
        }
        window.press(Modifiers::COMMAND, Key::S);
        window.wait_for(|app| app.document.path().is_some());
        assert_eq!(Scenario::open_file(&folder.path().join("a.ron")).unwrap().settings.parameters[0].parts(), [1.0]);
        window.press(Modifiers::COMMAND, Key::Z);
        assert!(window.shows("Verdict: The population of x persists"), "{place}");
    }
}

#[test]
fn no_picture_outgrows_what_the_graphics_card_takes() {
    let mut window = Window::new("lu2018-fig1");
    window.0.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default().native_pixels_per_point = Some(6.0);
    window.settle();
    window.press(Modifiers::COMMAND, Key::E);
    while !window.shows("× 1080 pixels") {
        window.settle();
    }
    let textures = window.0.ctx.tex_manager();
    let longest = window.0.ctx.input(|input| input.max_texture_side);
    let sides: Vec<_> = textures.read().allocated().map(|(_, meta)| (meta.name.clone(), meta.size[0])).collect();
    assert!(sides.contains(&("preview".to_owned(), longest)), "{sides:?}");
}
