//! Machine code for an explicit step, made once a program has taken many.
//!
//! It does the interpreter's operations in the interpreter's order, so a run does not depend on when
//! the code arrives, or on whether this processor has any. This is the crate's only unsafe code.
#![allow(unsafe_code)]

mod emit;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use cranelift_jit::JITModule;

use super::stepper::Stepper;
use crate::eval::StageValues;
use crate::program::Program;

/// Compiling costs about as much as interpreting this many steps.
const WARM_UP: usize = 2000;

/// The step's length; the state, the banks and the registers; then the slopes, the result, the errors and the polynomials.
type Entry = unsafe extern "C" fn(f64, *const f64, *const f64, *const f64, *mut f64, *mut f64, *mut f64, *mut f64);

struct MachineCode {
    entry: Entry,
    /// How many states, banks and registers it reads.
    sizes: [usize; 3],
    module: Mutex<Option<JITModule>>,
}

/// What the runs of one program share.
#[derive(Default)]
struct SharedCode {
    interpreted: AtomicUsize,
    code: OnceLock<Option<MachineCode>>,
}

#[derive(Clone)]
pub(in crate::solver) struct NativeStep(Arc<SharedCode>);

impl Drop for MachineCode {
    fn drop(&mut self) {
        if let Some(module) = self.module.get_mut().unwrap_or_else(PoisonError::into_inner).take() {
            // SAFETY: `entry` is called only through a borrow of this `MachineCode`, and never leaves it.
            unsafe { module.free_memory() }
        }
    }
}

fn compile(program: &Program, registers: usize) -> Option<MachineCode> {
    let staged = program.staged.as_ref()?;
    // Cranelift panics on a processor that it does not know.
    let is_known = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));
    let (module, address) = is_known.then(|| emit::step(staged, program.state_count))??;
    // SAFETY: `emit::step` defines a function of this signature, in this platform's C convention.
    let entry = unsafe { std::mem::transmute::<*const u8, Entry>(address) };
    Some(MachineCode { entry, sizes: [program.state_count, staged.banks, registers], module: Mutex::new(Some(module)) })
}

impl NativeStep {
    pub fn new(program: &Program) -> Self {
        let shared = program.machine_code.get_or_init(|| Box::new(Arc::<SharedCode>::default()));
        Self(shared.downcast_ref::<Arc<SharedCode>>().cloned().unwrap_or_default())
    }

    /// Settles now whether this solver has machine code, and says whether it does.
    #[cfg(test)]
    pub fn force(&mut self, program: &Program, registers: usize, is_wanted: bool) -> bool {
        *self = Self(Arc::default());
        self.0.code.get_or_init(|| compile(program, registers).filter(|_| is_wanted)).is_some()
    }

    /// Takes the step, if there is code for it yet.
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
            if self.0.interpreted.fetch_add(1, Ordering::Relaxed) == WARM_UP {
                let (shared, program, registers) = (self.0.clone(), program.clone(), registers.len());
                // Without a thread to spare, the interpreter goes on.
                std::thread::Builder::new().spawn(move || drop(shared.code.set(compile(&program, registers)))).ok();
            }
            return false;
        };
        let Stepper { slopes, result, errors, polynomials, .. } = stepper;
        let fits = |code: &&MachineCode| {
            code.sizes == [state.len(), banks.len(), registers.len()]
                && [slopes.len(), result.len(), errors.len(), polynomials.len()] == [state.len(); 4]
        };
        let Some(code) = compiled.as_ref().filter(fits) else {
            return false;
        };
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
