//! Owns the machine code of a step, and calls it. This is the crate's only unsafe code.
#![allow(unsafe_code)]

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use cranelift_jit::JITModule;

use super::emit::compile_step;
use crate::eval::StageValues;
use crate::program::Program;
use crate::solver::explicit::stepper::Stepper;

/// Compiling costs about as much as interpreting this many steps.
const WARM_UP: usize = 2000;

/// The signature of the function that [`compile_step`] defines.
type StepFunction = unsafe extern "C" fn(
    h: f64,
    state: *const f64,
    banks: *const f64,
    registers: *const f64,
    slopes: *mut f64,
    result: *mut f64,
    errors: *mut f64,
    polynomials: *mut f64,
);

/// The lengths of the slices that the code was made for.
#[derive(PartialEq)]
struct SliceLengths {
    states: usize,
    banks: usize,
    registers: usize,
}

struct MachineCode {
    entry: StepFunction,
    lengths: SliceLengths,
    module: Mutex<Option<JITModule>>,
}

impl MachineCode {
    fn compile(program: &Program, registers: usize) -> Option<Self> {
        let staged = program.staged.as_ref()?;
        // Cranelift panics on a processor that it does not know.
        if !cfg!(any(target_arch = "x86_64", target_arch = "aarch64")) {
            return None;
        }
        let (module, address) = compile_step(staged, program.state_count)?;
        // SAFETY: `compile_step` defines a function of this signature, in this platform's C convention.
        let entry = unsafe { std::mem::transmute::<*const u8, StepFunction>(address) };
        let lengths = SliceLengths { states: program.state_count, banks: staged.banks, registers };
        Some(Self { entry, lengths, module: Mutex::new(Some(module)) })
    }
}

impl Drop for MachineCode {
    fn drop(&mut self) {
        if let Some(module) = self.module.get_mut().unwrap_or_else(PoisonError::into_inner).take() {
            // SAFETY: `entry` is called only through a borrow of this `MachineCode`, and never leaves it.
            unsafe { module.free_memory() }
        }
    }
}

/// What the runs of one program share.
#[derive(Default)]
struct SharedCode {
    interpreted_steps: AtomicUsize,
    /// Empty until compiling has ended, and then `None` if the step cannot be compiled.
    code: OnceLock<Option<MachineCode>>,
}

#[derive(Clone)]
pub(in crate::solver) struct NativeStep(Arc<SharedCode>);

impl NativeStep {
    pub fn new(program: &Program) -> Self {
        let shared = program.machine_code.get_or_init(|| Box::new(Arc::<SharedCode>::default()));
        Self(shared.downcast_ref::<Arc<SharedCode>>().cloned().unwrap_or_default())
    }

    /// Settles now whether this solver has machine code, and says whether it does.
    #[cfg(test)]
    pub fn force(&mut self, program: &Program, registers: usize, is_wanted: bool) -> bool {
        *self = Self(Arc::default());
        self.0.code.get_or_init(|| MachineCode::compile(program, registers).filter(|_| is_wanted)).is_some()
    }

    fn compile_in_background(&self, program: &Arc<Program>, registers: usize) {
        let shared = self.0.clone();
        let program = program.clone();
        let compile = move || {
            shared.code.set(MachineCode::compile(&program, registers)).ok();
        };
        // Without a thread to spare, the interpreter goes on.
        std::thread::Builder::new().spawn(compile).ok();
    }

    /// Takes the step if there is code for it yet, and says whether it did.
    #[inline]
    pub fn step(
        &self,
        program: &Arc<Program>,
        h: f64,
        state: &[f64],
        banks: &[StageValues],
        registers: &[f64],
        stepper: &mut Stepper,
    ) -> bool {
        let Some(compiled) = self.0.code.get() else {
            if self.0.interpreted_steps.fetch_add(1, Ordering::Relaxed) == WARM_UP {
                self.compile_in_background(program, registers.len());
            }
            return false;
        };
        let Some(code) = compiled else {
            return false;
        };
        let Stepper { slopes, result, errors, polynomials, .. } = stepper;
        let lengths = SliceLengths { states: state.len(), banks: banks.len(), registers: registers.len() };
        let output_lengths = [slopes.len(), result.len(), errors.len(), polynomials.len()];
        if code.lengths != lengths || output_lengths != [state.len(); 4] {
            return false;
        }
        // SAFETY: the code touches only fixed places below these lengths, and each slice is plain `f64`s.
        unsafe {
            (code.entry)(
                h,
                state.as_ptr(),
                banks.as_ptr().cast(),
                registers.as_ptr(),
                slopes.as_mut_ptr().cast(),
                result.as_mut_ptr(),
                errors.as_mut_ptr(),
                polynomials.as_mut_ptr().cast(),
            );
        }
        true
    }
}
