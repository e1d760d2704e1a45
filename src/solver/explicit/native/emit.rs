//! Spells out [`Stepper::attempt`](crate::solver::stepper::Stepper::attempt) for one model, with Cranelift.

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
use crate::solver::explicit::tableau::{DENSE, ERRORS, WEIGHTS};

/// A longer tape takes longer to compile than most runs last.
const MOST_INSTRUCTIONS: usize = 5000;

extern "C" fn apply_unary(x: f64, op: usize) -> f64 {
    Unary::FUNCTIONS.get(op).map_or(Unary::Not, |function| function.1).apply(x)
}

extern "C" fn apply_binary(a: f64, b: f64, op: usize) -> f64 {
    Binary::ALL.get(op).map_or(f64::NAN, |op| op.apply(a, b))
}

extern "C" fn apply_if(condition: f64, yes: f64, no: f64) -> f64 {
    select(condition, yes, no)
}

struct StepEmitter<'a> {
    builder: FunctionBuilder<'a>,
    /// With no parameters yet.
    signature: Signature,
    pointer: Type,
}

impl StepEmitter<'_> {
    fn load(&mut self, base: Value, index: usize) -> Value {
        self.builder.ins().load(F64, MemFlagsData::trusted(), base, 8 * index as i32)
    }

    fn store(&mut self, value: Value, base: Value, index: usize) {
        self.builder.ins().store(MemFlagsData::trusted(), value, base, 8 * index as i32);
    }

    fn call(&mut self, function: *const (), operands: &[Value], op: Option<usize>) -> Value {
        let op = op.map(|op| self.builder.ins().iconst(self.pointer, op as i64));
        let mut signature = self.signature.clone();
        signature.params.extend(operands.iter().map(|_| F64).chain(op.map(|_| self.pointer)).map(AbiParam::new));
        signature.returns.push(AbiParam::new(F64));
        let (signature, address) =
            (self.builder.import_signature(signature), self.builder.ins().iconst(self.pointer, function as i64));
        let call = self.builder.ins().call_indirect(signature, address, &[operands, op.as_slice()].concat());
        self.builder.inst_results(call)[0]
    }

    /// `h` times the weighted sum.
    fn stride(&mut self, h: Value, weights: &[f64], slopes: &[Value]) -> Option<Value> {
        let mut sum = None;
        for (weight, slope) in weights.iter().zip(slopes).filter(|(weight, _)| **weight != 0.0) {
            let weight = self.builder.ins().f64const(*weight);
            let term = self.builder.ins().fmul(weight, *slope);
            sum = Some(sum.map_or(term, |sum| self.builder.ins().fadd(sum, term)));
        }
        Some(self.builder.ins().fmul(h, sum?))
    }

    /// The rates, given the values in `known`. Any other register is a constant. `None` if they read the past.
    fn rates(&mut self, staged: &Staged, mut known: HashMap<Id, Value>, registers: Value) -> Option<Vec<Value>> {
        for &(target, instruction) in &staged.rest.instructions {
            let operands = instruction.operands().into_iter();
            let v: Vec<Value> =
                operands.map(|id| known.get(&id).copied().unwrap_or_else(|| self.load(registers, id))).collect();
            let value = match instruction {
                Instruction::Add(..) => self.builder.ins().fadd(v[0], v[1]),
                Instruction::Sub(..) => self.builder.ins().fsub(v[0], v[1]),
                Instruction::Mul(..) => self.builder.ins().fmul(v[0], v[1]),
                Instruction::Div(..) => self.builder.ins().fdiv(v[0], v[1]),
                Instruction::Unary(Unary::Neg, _) => self.builder.ins().fneg(v[0]),
                Instruction::Unary(Unary::Abs, _) => self.builder.ins().fabs(v[0]),
                Instruction::Unary(Unary::Sqrt, _) => self.builder.ins().sqrt(v[0]),
                Instruction::Unary(op, _) => self.call(
                    apply_unary as _,
                    &v,
                    Some(Unary::FUNCTIONS.iter().take_while(|function| function.1 != op).count()),
                ),
                Instruction::Binary(op, ..) => {
                    self.call(apply_binary as _, &v, Some(Binary::ALL.iter().position(|known| *known == op)?))
                }
                Instruction::If(..) => self.call(apply_if as _, &v, None),
                Instruction::Sampled(..) | Instruction::Past { .. } | Instruction::Integral { .. } => return None,
            };
            known.insert(target, value);
        }
        Some(
            staged
                .rest
                .results
                .iter()
                .map(|id| known.get(id).copied().unwrap_or_else(|| self.load(registers, *id)))
                .collect(),
        )
    }

    fn step(&mut self, staged: &Staged, count: usize, parameters: [Value; 8]) -> Option<()> {
        let [h, state, banks, registers, all_slopes, result, errors, polynomials] = parameters;
        let starts: Vec<Value> = (0..count).map(|i| self.load(state, i)).collect();
        let mut slopes: Vec<Vec<Value>> = (0..count).map(|i| vec![self.load(all_slopes, i * STAGES)]).collect();
        for (stage, weights) in WEIGHTS.into_iter().enumerate().skip(1) {
            let mut known: HashMap<Id, Value> =
                staged.handed.iter().map(|(id, bank)| (*id, self.load(banks, bank * LANES + stage - 1))).collect();
            for i in 0..count {
                let stride = self.stride(h, weights, &slopes[i])?;
                let value = self.builder.ins().fadd(starts[i], stride);
                known.insert(TIME + 1 + i, value);
                (stage == RESULT_STAGE).then(|| self.store(value, result, i));
            }
            for (i, rate) in self.rates(staged, known, registers)?.into_iter().enumerate() {
                self.store(rate, all_slopes, i * STAGES + stage);
                slopes[i].push(rate);
            }
        }
        for (i, slopes) in slopes.iter().enumerate() {
            let changes: Vec<Value> = slopes.iter().map(|slope| self.builder.ins().fsub(*slope, slopes[0])).collect();
            let [end, middle] = [self.stride(h, &ERRORS[0], &changes)?, self.stride(h, &ERRORS[1], &changes)?]
                .map(|error| self.builder.ins().fabs(error));
            let is_greater = self.builder.ins().fcmp(FloatCC::GreaterThan, end, middle);
            let error = self.builder.ins().select(is_greater, end, middle);
            self.store(error, errors, i);
            let mut coefficients = vec![starts[i], self.builder.ins().fmul(h, slopes[0])];
            for row in &DENSE[1..] {
                coefficients.push(self.stride(h, row, &changes)?);
            }
            coefficients
                .into_iter()
                .enumerate()
                .for_each(|(power, value)| self.store(value, polynomials, i * (ORDER + 1) + power));
        }
        self.builder.ins().return_(&[]);
        Some(())
    }
}

/// The module that owns the code, and the address of its [`Entry`](super::Entry).
pub(super) fn step(staged: &Staged, count: usize) -> Option<(JITModule, *const u8)> {
    if staged.rest.instructions.len() + 10 * count > MOST_INSTRUCTIONS {
        return None;
    }
    let flags = [("enable_verifier", "false"), ("enable_probestack", "true"), ("probestack_strategy", "inline")];
    let mut module = JITModule::new(JITBuilder::with_flags(&flags, default_libcall_names()).ok()?);
    let (mut context, pointer, mut scratch) =
        (module.make_context(), module.target_config().pointer_type(), FunctionBuilderContext::new());
    context.func.signature.params.extend([F64].into_iter().chain([pointer; 7]).map(AbiParam::new));
    let id = module.declare_anonymous_function(&context.func.signature).ok()?;

    let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
    let block = builder.create_block();
    builder.append_block_params_for_function_params(block);
    builder.switch_to_block(block);
    builder.seal_block(block);
    let parameters = builder.block_params(block).try_into().ok()?;
    let mut emitter = StepEmitter { builder, signature: module.make_signature(), pointer };
    emitter.step(staged, count, parameters)?;
    emitter.builder.finalize(module.target_config());

    module.define_function(id, &mut context).ok()?;
    module.finalize_definitions().ok()?;
    let address = module.get_finalized_function(id);
    Some((module, address))
}
