package org.upstate.core.stats;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.upstate.core.BadInputException;

/** A linear model of one or more outcomes. */
final class LeastSquares {
    /** With columns of unit length, a singular value below this means that one is made of the others. */
    private static final double COLLINEAR = 1e-9;

    final SimpleMatrix coefficients;
    /** The inverse of X'X. */
    final SimpleMatrix unscaled;
    /** The residuals' sums of squares and products. */
    final SimpleMatrix error;

    final int df;

    /** @param collinear the sentence for when the columns are not independent */
    LeastSquares(SimpleMatrix x, SimpleMatrix y, String collinear) {
        df = x.getNumRows() - x.getNumCols();
        if (df < 1) {
            throw Samples.tooFew(x.getNumRows(), x.getNumCols() + 1);
        }
        double[] shrink = IntStream.range(0, x.getNumCols())
                .mapToDouble(column -> 1 / x.getColumn(column).normF())
                .toArray();
        if (!Arrays.stream(shrink).allMatch(Double::isFinite)) {
            throw new BadInputException(collinear);
        }
        SimpleMatrix unit = x.mult(SimpleMatrix.diag(shrink));
        if (Arrays.stream(unit.svd(true).getSingularValues()).anyMatch(value -> value < COLLINEAR)) {
            throw new BadInputException(collinear);
        }
        SimpleMatrix inverse = SimpleMatrix.diag(shrink).mult(unit.pseudoInverse());
        coefficients = inverse.mult(y);
        unscaled = inverse.mult(inverse.transpose());
        SimpleMatrix residuals = y.minus(x.mult(coefficients));
        error = residuals.transpose().mult(residuals);
    }

    /** The sum of squares, over all outcomes, that these columns explain beyond the others. */
    double explained(int firstColumn, int endColumn) {
        SimpleMatrix own = coefficients.rows(firstColumn, endColumn);
        return own.transpose()
                .mult(unscaled.extractMatrix(firstColumn, endColumn, firstColumn, endColumn)
                        .solve(own))
                .trace();
    }
}
