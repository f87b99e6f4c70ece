package carleman.numerics.internal.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A formula as a list of array operations on registers. Each register is a block small enough for the fastest cache,
 * and is reused once its value is dead. An instance is not thread-safe.
 */
public final class Program {
    private static final int BLOCK = 256;

    private record Instruction(Operation operation, double[] a, double[] b, double[] c, double[] out) {}

    private final Instruction[] instructions;
    private final double[][] inputs;
    private final double[] output;

    /** Compiles a formula for arguments in the order of {@code variables}. */
    Program(Expression formula, List<String> variables) {
        List<Expression> nodes = formula.inOrder();
        Map<Expression, Integer> uses = new HashMap<>();
        nodes.forEach(node -> node.operands().forEach(operand -> uses.merge(operand, 1, Integer::sum)));
        inputs = new double[variables.size()][BLOCK];
        Map<Expression, double[]> registers = new HashMap<>();
        Deque<double[]> free = new ArrayDeque<>();
        List<Instruction> list = new ArrayList<>();
        for (Expression node : nodes) {
            double[] register;
            if (node.isConstant()) {
                register = new double[BLOCK];
                Arrays.fill(register, node.value());
            } else if (node.operands().isEmpty()) {
                register = inputs[variables.indexOf(node.variable())];
            } else {
                register = free.isEmpty() ? new double[BLOCK] : free.pop();
                List<double[]> in = node.operands().stream().map(registers::get).toList();
                list.add(new Instruction(
                        node.operation(),
                        in.get(0),
                        in.get(Math.min(1, in.size() - 1)),
                        in.get(in.size() - 1),
                        register));
                for (int i = 0; i < in.size(); i++) {
                    Expression operand = node.operands().get(i);
                    if (uses.merge(operand, -1, Integer::sum) == 0
                            && !operand.operands().isEmpty()) {
                        free.push(in.get(i));
                    }
                }
            }
            registers.put(node, register);
        }
        instructions = list.toArray(Instruction[]::new);
        output = Objects.requireNonNull(registers.get(formula));
    }

    /** Writes the values at the first {@code count} points, given one array for each variable. */
    public void evaluate(double[][] arguments, int count, double[] result) {
        for (int start = 0; start < count; start += BLOCK) {
            int length = Math.min(BLOCK, count - start);
            for (int i = 0; i < inputs.length; i++) {
                System.arraycopy(arguments[i], start, inputs[i], 0, length);
            }
            for (Instruction step : instructions) {
                step.operation.apply(step.a, step.b, step.c, step.out, length);
            }
            System.arraycopy(output, 0, result, start, length);
        }
    }
}
