//! Spells out [`Stepper::attempt`](crate::solver::explicit::Stepper::attempt) for one model, with Cranelift.

use std::collections::HashMap;

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::F64;
use cranelift_codegen::ir::{AbiParam, InstBuilder, MemFlagsData, Signature, Type, Value};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use crate::eval::{LANES, ORDER, RESULT_STAGE, STAGES};
use crate::language::{Binary, Unary, select};
use crate::program::{Id, Instruction, Staged, TIME};
use crate::solver::explicit::tableau::{DENSE, ERROR_AT_END, ERROR_AT_MIDDLE, WEIGHTS};

/// A longer tape takes longer to compile than most runs last.
const MOST_INSTRUCTIONS: usize = 5000;
/// The Runge-Kutta sums of one state count as so many instructions of the tape.
const INSTRUCTIONS_PER_STATE: usize = 10;
/// How many of the [`StepArguments`] are pointers.
const POINTER_COUNT: usize = 7;

/// `op` is a place in [`Unary::FUNCTIONS`]. `not` is no function, and has the place after the last.
extern "C" fn apply_unary(x: f64, op: usize) -> f64 {
    Unary::FUNCTIONS.get(op).map_or(Unary::Not, |(_, function)| *function).apply(x)
}

/// `op` is a place in [`Binary::ALL`].
extern "C" fn apply_binary(a: f64, b: f64, op: usize) -> f64 {
    Binary::ALL.get(op).map_or(f64::NAN, |op| op.apply(a, b))
}

extern "C" fn apply_if(condition: f64, yes: f64, no: f64) -> f64 {
    select(condition, yes, no)
}

/// The arguments of the compiled function, in order. All but `h` point to `f64`s.
struct StepArguments {
    h: Value,
    state: Value,
    banks: Value,
    registers: Value,
    slopes: Value,
    result: Value,
    errors: Value,
    polynomials: Value,
}

impl StepArguments {
    fn new(values: &[Value]) -> Option<Self> {
        let [h, state, banks, registers, slopes, result, errors, polynomials] = values.try_into().ok()?;
        Some(Self { h, state, banks, registers, slopes, result, errors, polynomials })
    }
}

struct StepEmitter<'a> {
    builder: FunctionBuilder<'a>,
    arguments: StepArguments,
    /// The platform's calling convention, with no parameters yet.
    empty_signature: Signature,
    pointer: Type,
}

impl StepEmitter<'_> {
    fn load(&mut self, base: Value, index: usize) -> Value {
        self.builder.ins().load(F64, MemFlagsData::trusted(), base, 8 * index as i32)
    }

    fn store(&mut self, value: Value, base: Value, index: usize) {
        self.builder.ins().store(MemFlagsData::trusted(), value, base, 8 * index as i32);
    }

    /// Calls one of the `apply_` functions above.
    fn call(&mut self, function: *const (), operands: &[Value], op: Option<usize>) -> Value {
        let mut arguments = operands.to_vec();
        let mut signature = self.empty_signature.clone();
        signature.params.extend(operands.iter().map(|_| AbiParam::new(F64)));
        if let Some(op) = op {
            arguments.push(self.builder.ins().iconst(self.pointer, op as i64));
            signature.params.push(AbiParam::new(self.pointer));
        }
        signature.returns.push(AbiParam::new(F64));
        let signature = self.builder.import_signature(signature);
        let address = self.builder.ins().iconst(self.pointer, function as i64);
        let call = self.builder.ins().call_indirect(signature, address, &arguments);
        self.builder.inst_results(call)[0]
    }

    /// `h` times the weighted sum of `slopes`, added from the left as the interpreter does.
    fn increment(&mut self, weights: &[f64], slopes: &[Value]) -> Option<Value> {
        let mut sum = None;
        for (weight, slope) in weights.iter().zip(slopes).filter(|(weight, _)| **weight != 0.0) {
            let weight = self.builder.ins().f64const(*weight);
            let term = self.builder.ins().fmul(weight, *slope);
            sum = Some(match sum {
                Some(sum) => self.builder.ins().fadd(sum, term),
                None => term,
            });
        }
        Some(self.builder.ins().fmul(self.arguments.h, sum?))
    }

    /// The values of the registers `ids`. One that is not `known` holds a constant.
    fn read(&mut self, ids: &[Id], known: &HashMap<Id, Value>) -> Vec<Value> {
        let registers = self.arguments.registers;
        ids.iter().map(|id| known.get(id).copied().unwrap_or_else(|| self.load(registers, *id))).collect()
    }

    /// `None` for an instruction that only the interpreter can do.
    fn instruction(&mut self, instruction: Instruction, operands: &[Value]) -> Option<Value> {
        Some(match instruction {
            Instruction::Add(..) => self.builder.ins().fadd(operands[0], operands[1]),
            Instruction::Sub(..) => self.builder.ins().fsub(operands[0], operands[1]),
            Instruction::Mul(..) => self.builder.ins().fmul(operands[0], operands[1]),
            Instruction::Div(..) => self.builder.ins().fdiv(operands[0], operands[1]),
            Instruction::Unary(Unary::Neg, _) => self.builder.ins().fneg(operands[0]),
            Instruction::Unary(Unary::Abs, _) => self.builder.ins().fabs(operands[0]),
            Instruction::Unary(Unary::Sqrt, _) => self.builder.ins().sqrt(operands[0]),
            Instruction::Unary(op, _) => {
                let place = Unary::FUNCTIONS.iter().position(|(_, function)| *function == op);
                self.call(apply_unary as _, operands, Some(place.unwrap_or(Unary::FUNCTIONS.len())))
            }
            Instruction::Binary(op, ..) => {
                let place = Binary::ALL.iter().position(|known| *known == op)?;
                self.call(apply_binary as _, operands, Some(place))
            }
            Instruction::If(..) => self.call(apply_if as _, operands, None),
            Instruction::Sampled(..)
            | Instruction::Past { .. }
            | Instruction::Integral { .. }
            | Instruction::Grid(..) => return None,
        })
    }

    /// The rates, given the registers in `known`.
    fn rates(&mut self, staged: &Staged, mut known: HashMap<Id, Value>) -> Option<Vec<Value>> {
        for &(target, instruction) in &staged.rest.instructions {
            let operands = self.read(&instruction.operands(), &known);
            known.insert(target, self.instruction(instruction, &operands)?);
        }
        Some(self.read(&staged.rest.results, &known))
    }

    /// The rates at `stage`, from each state's value at the start and its `slopes` at the earlier stages.
    fn stage(&mut self, staged: &Staged, stage: usize, starts: &[Value], slopes: &[Vec<Value>]) -> Option<Vec<Value>> {
        let mut known = HashMap::new();
        for &(id, bank) in &staged.handed {
            known.insert(id, self.load(self.arguments.banks, bank * LANES + stage - 1));
        }
        for (i, start) in starts.iter().enumerate() {
            let increment = self.increment(WEIGHTS[stage], &slopes[i])?;
            let value = self.builder.ins().fadd(*start, increment);
            known.insert(TIME + 1 + i, value);
            if stage == RESULT_STAGE {
                self.store(value, self.arguments.result, i);
            }
        }
        self.rates(staged, known)
    }

    /// Stores the error and the interpolant of state `i`.
    fn finish_state(&mut self, i: usize, start: Value, slopes: &[Value]) -> Option<()> {
        let changes: Vec<Value> = slopes.iter().map(|slope| self.builder.ins().fsub(*slope, slopes[0])).collect();
        let at_end = self.increment(&ERROR_AT_END, &changes)?;
        let at_middle = self.increment(&ERROR_AT_MIDDLE, &changes)?;
        let at_end = self.builder.ins().fabs(at_end);
        let at_middle = self.builder.ins().fabs(at_middle);
        let is_greater = self.builder.ins().fcmp(FloatCC::GreaterThan, at_end, at_middle);
        let error = self.builder.ins().select(is_greater, at_end, at_middle);
        self.store(error, self.arguments.errors, i);

        let mut coefficients = vec![start, self.builder.ins().fmul(self.arguments.h, slopes[0])];
        for row in &DENSE[1..] {
            coefficients.push(self.increment(row, &changes)?);
        }
        for (power, coefficient) in coefficients.into_iter().enumerate() {
            self.store(coefficient, self.arguments.polynomials, i * (ORDER + 1) + power);
        }
        Some(())
    }

    fn step(&mut self, staged: &Staged, count: usize) -> Option<()> {
        let starts: Vec<Value> = (0..count).map(|i| self.load(self.arguments.state, i)).collect();
        let mut slopes: Vec<Vec<Value>> =
            (0..count).map(|i| vec![self.load(self.arguments.slopes, i * STAGES)]).collect();
        for stage in 1..STAGES {
            let rates = self.stage(staged, stage, &starts, &slopes)?;
            for (i, rate) in rates.into_iter().enumerate() {
                self.store(rate, self.arguments.slopes, i * STAGES + stage);
                slopes[i].push(rate);
            }
        }
        for (i, slopes) in slopes.iter().enumerate() {
            self.finish_state(i, starts[i], slopes)?;
        }
        self.builder.ins().return_(&[]);
        Some(())
    }
}

/// Compiles the step for `count` states. Returns the module that owns the code, and the function's address.
pub(super) fn compile_step(staged: &Staged, count: usize) -> Option<(JITModule, *const u8)> {
    if staged.rest.instructions.len() + INSTRUCTIONS_PER_STATE * count > MOST_INSTRUCTIONS {
        return None;
    }
    let flags = [("enable_verifier", "false"), ("enable_probestack", "true"), ("probestack_strategy", "inline")];
    let mut module = JITModule::new(JITBuilder::with_flags(&flags, default_libcall_names()).ok()?);
    let pointer = module.target_config().pointer_type();
    let mut context = module.make_context();
    context.func.signature.params.push(AbiParam::new(F64));
    context.func.signature.params.extend([AbiParam::new(pointer); POINTER_COUNT]);
    let id = module.declare_anonymous_function(&context.func.signature).ok()?;

    let mut scratch = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
    let block = builder.create_block();
    builder.append_block_params_for_function_params(block);
    builder.switch_to_block(block);
    builder.seal_block(block);
    let arguments = StepArguments::new(builder.block_params(block))?;
    let mut emitter = StepEmitter { builder, arguments, empty_signature: module.make_signature(), pointer };
    emitter.step(staged, count)?;
    emitter.builder.finalize(module.target_config());

    module.define_function(id, &mut context).ok()?;
    module.finalize_definitions().ok()?;
    let address = module.get_finalized_function(id);
    Some((module, address))
}
