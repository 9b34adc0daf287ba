package dev.mote.compile.model;

import dev.mote.language.Expression.Call;
import dev.mote.language.Located;
import dev.mote.math.Algebra;
import dev.mote.math.Cholesky;
import dev.mote.math.GaussianElimination;
import dev.mote.math.Matrix;
import dev.mote.program.Lists;
import dev.mote.program.Real;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/** The language's matrix product, and its functions of matrices. */
record MatrixFunctions(Evaluator evaluator, RuntimeChecks checks) {
    static final List<String> NAMES = List.of("transpose", "diag", "cholesky", "solve", "zeros");

    /** A vector is a row on the left and a column on the right, and the product lacks that index. */
    Operand product(Operand left, Operand right, Located position) {
        if (left.rank() < 1 || left.rank() > 2 || right.rank() < 1 || right.rank() > 2) {
            throw position.error("'@' multiplies vectors and matrices, and here it has " + left.described() + " and "
                    + right.described() + "."
                    + (left.rank() * right.rank() == 0 ? " To scale an array, use '*'." : ""));
        }
        if (!left.lengths().getLast().equals(right.lengths().getFirst())) {
            throw Operand.mismatch(
                    position,
                    "the left side of '@' is " + left.described() + ", and the right side is " + right.described());
        }
        List<List<Real>> rows =
                left.rank() == 1 ? List.of(left.numbers()) : left.matrix().rows();
        List<List<Real>> columns = right.matrix().transposed().rows();
        List<Integer> lengths = Lists.concat(
                left.lengths().subList(0, left.rank() - 1), right.lengths().subList(1, right.rank()));
        MessageTemplate message = MessageTemplate.of(position, "the matrix product");
        Iterator<Integer> entries =
                IntStream.range(0, rows.size() * columns.size()).iterator();
        return Operand.filled(
                lengths,
                () -> {
                    int entry = entries.next();
                    List<Real> row = rows.get(entry / columns.size());
                    evaluator.charge(row.size(), position);
                    return checks.note(Algebra.dot(row, columns.get(entry % columns.size())), message);
                },
                position);
    }

    Operand apply(Call call) {
        return switch (call.name()) {
            case "transpose" -> transpose(call);
            case "diag" -> diagonal(call);
            case "cholesky" -> cholesky(call);
            case "solve" -> solve(call);
            case "zeros" -> zeros(call);
            default -> throw new IllegalArgumentException(call.name());
        };
    }

    private Operand transpose(Call call) {
        Operand value = onlyArgument(call);
        if (value.rank() != 2) {
            throw call.error("transpose takes a matrix, and this is " + value.described() + "."
                    + (value.rank() == 1 ? " '@' takes a vector as a row or a column, whichever fits." : ""));
        }
        return of(value.lengths().reversed(), value.matrix().transposed(), call);
    }

    /** The diagonal matrix of a vector, or the diagonal of a matrix. */
    private Operand diagonal(Call call) {
        Operand value = onlyArgument(call);
        if (value.rank() == 0) {
            throw call.error("diag takes a vector or a square matrix. The identity is diag(zeros(n) + 1).");
        }
        int n = value.lengths().getFirst();
        if (value.rank() > 1) {
            Matrix square = square(value, call);
            return Operand.Array.of(Lists.build(n, i -> new Operand.Scalar(square.at(i, i))), call);
        }
        List<Real> numbers = value.numbers();
        Real zero = numbers.getFirst().constant(0);
        Iterator<Integer> entries = IntStream.range(0, n * n).iterator();
        return Operand.filled(
                List.of(n, n),
                () -> {
                    int entry = entries.next();
                    return entry % (n + 1) == 0 ? numbers.get(entry / n) : zero;
                },
                call);
    }

    private Operand cholesky(Call call) {
        Operand value = onlyArgument(call);
        Matrix square = square(value, call);
        int n = square.rows().size();
        Cholesky factor = Cholesky.of(square);
        MessageTemplate message = MessageTemplate.call(call, List.of(value));
        checks.require(Cholesky.isSymmetric(square), message, "the matrix must be symmetric", value.numbers());
        checks.require(factor.semidefinite(), message, "the matrix must be positive semidefinite", value.numbers());
        Real zero = square.at(0, 0).constant(0);
        return of(
                value.lengths(),
                Matrix.of(n, n, (i, j) -> j > i ? zero : factor.rows().get(i).get(j)),
                call);
    }

    private Operand solve(Call call) {
        BuiltInFunctions.requireArguments(call, List.of("A", "b"));
        Operand a = evaluator.value(call.arguments().get(0));
        Operand b = evaluator.value(call.arguments().get(1));
        Matrix square = square(a, call);
        int n = square.rows().size();
        if (b.rank() < 1 || b.rank() > 2 || b.lengths().getFirst() != n) {
            throw Operand.mismatch(call.arguments().get(1), "A is " + a.described() + ", and b is " + b.described());
        }
        GaussianElimination found = new GaussianElimination(square, b.matrix(), () -> evaluator.charge(n, call));
        MessageTemplate message = MessageTemplate.call(call, List.of(a, b));
        checks.require(found.isRegular(), message, "the matrix is singular in this precision", a.numbers());
        return of(b.lengths(), found.solution(), call).map(number -> checks.note(number, message));
    }

    private Operand zeros(Call call) {
        if (call.arguments().isEmpty()) {
            throw call.error("zeros takes a length for each index, as in zeros(3) or zeros(2, 3).");
        }
        Real zero = evaluator.number(call.arguments().getFirst()).constant(0);
        return Operand.filled(evaluator.lengths(call.arguments()), () -> zero, call);
    }

    private Operand onlyArgument(Call call) {
        BuiltInFunctions.requireArguments(call, List.of("A"));
        return evaluator.value(call.arguments().getFirst());
    }

    private static Matrix square(Operand value, Call call) {
        List<Integer> lengths = value.lengths();
        if (lengths.size() != 2 || !lengths.getFirst().equals(lengths.getLast())) {
            throw call.arguments()
                    .getFirst()
                    .error(call.name() + " needs a square matrix here, and this is " + value.described() + ".");
        }
        return value.matrix();
    }

    private static Operand of(List<Integer> lengths, Matrix entries, Located position) {
        return Operand.filled(lengths, entries.flat().iterator()::next, position);
    }
}
