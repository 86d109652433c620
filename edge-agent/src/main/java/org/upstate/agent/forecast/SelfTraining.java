package org.upstate.agent.forecast;

import static org.upstate.agent.forecast.WaveFeatures.STRIDE;
import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Learns a linear correction to the network's forecast from this sleeper's true phase, which is known 5 s late. Every
 * 10.24 s the solver gets a lesson, and the result of the one before takes effect, so its speed changes nothing.
 *
 * <p>A row holds the features of the correction, then the two parts of the network's own forecast.
 */
final class SelfTraining {
    private static final int PERIOD = Lesson.SAMPLES / 2;
    private static final double PENALTY = 150;
    /** Forecasts less sure than this would weigh too little to repay their cost. */
    private static final double LEAST_SURENESS = 0.4;
    /** About an hour of sleep. */
    private static final double MEMORY_ROWS = 45_000;
    /** How far, in samples, an artefact or a gap spoils the truth and the forecasts around it. */
    private static final int SPOILT = 200;
    /** The filter smears an evoked wave back to before its cue. */
    private static final int BEFORE_CUE = 10;

    private static final int AFTER_CUE = 200;
    private static final long WAIT_NS = 20_000;

    private final double horizonSamples;
    private final int size;
    private final Executor solver;
    private final Consumer<DelayedTruth> reviewer;
    private final Lesson lesson;
    private final double[] weightsRe;
    private final double[] weightsIm;
    private final Runnable study = this::study;

    /** While set, the fields below belong to the solver. */
    private volatile boolean studying;

    private final Lesson handed;
    private final DelayedTruth truth = new DelayedTruth();
    private final Ridge ridge;
    private final float[] studied;
    private final double[] solvedRe;
    private final double[] solvedIm;

    /** The reviewer is shown each stretch of the truth once, within {@link #push}. */
    SelfTraining(double horizonS, int size, Executor solver, Consumer<DelayedTruth> reviewer) {
        this.reviewer = reviewer;
        this.horizonSamples = horizonS * RATE_HZ;
        this.size = size;
        this.solver = solver;
        lesson = new Lesson(size + 2);
        handed = new Lesson(size + 2);
        ridge = new Ridge(size, PENALTY);
        studied = new float[size + 2];
        weightsRe = new double[size];
        weightsIm = new double[size];
        solvedRe = new double[size];
        solvedIm = new double[size];
    }

    /** Takes each sample in turn, numbered from 1. */
    void push(long sample, double uv, boolean learnable) {
        lesson.newest = sample;
        lesson.uv[Lesson.slot(sample)] = uv;
        lesson.learnable[Lesson.slot(sample)] = learnable;
        if (sample % PERIOD == 0 && awaitSolver()) {
            System.arraycopy(solvedRe, 0, weightsRe, 0, size);
            System.arraycopy(solvedIm, 0, weightsIm, 0, size);
            reviewer.accept(truth);
            handed.copyFrom(lesson);
            studying = true;
            try {
                solver.execute(study);
            } catch (RejectedExecutionException e) {
                // The solver has been shut down; what was learned so far still serves.
                studying = false;
            }
        }
    }

    /** One sample of each stride is learned from. Its place moves on, since cues are decided at every place. */
    static boolean wantsRow(long sample) {
        return sample % STRIDE == sample / STRIDE % STRIDE;
    }

    /** Takes the row of the newest sample, if it was wanted. */
    void record(float[] row) {
        lesson.writeRow(lesson.newest, row);
    }

    void stimulated(double inS) {
        lesson.markCue(lesson.newest + Math.round(inS * RATE_HZ));
    }

    double correctedRe(float[] row) {
        return row[size] + dot(weightsRe, row);
    }

    double correctedIm(float[] row) {
        return row[size + 1] + dot(weightsIm, row);
    }

    /** Returns false if interrupted, since a solver that is being stopped may never answer. */
    private boolean awaitSolver() {
        while (studying && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(WAIT_NS);
        }
        return !studying;
    }

    private void study() {
        try {
            int rows = 0;
            truth.find(handed);
            for (long sample = truth.first(); truth.covers((double) sample); sample++) {
                if (wantsRow(sample) && isClean(sample + (long) horizonSamples)) {
                    rows++;
                    learn(sample);
                }
            }
            if (rows > 0) {
                ridge.fade(1 - rows / MEMORY_ROWS);
                ridge.solve(solvedRe, solvedIm);
            }
        } finally {
            studying = false;
        }
    }

    private boolean isClean(long moment) {
        for (long sample = moment - SPOILT; sample <= moment + SPOILT; sample++) {
            if (!handed.learnable[Lesson.slot(sample)]) {
                return false;
            }
        }
        for (long sample = moment - AFTER_CUE; sample <= moment + BEFORE_CUE; sample++) {
            if (handed.cueAt(sample)) {
                return false;
            }
        }
        return true;
    }

    /** One Newton step on the network's own loss, in which confident forecasts count for more. */
    private void learn(long sample) {
        handed.readRow(sample, studied);
        double trueRe = truth.re((double) sample + horizonSamples);
        double trueIm = truth.im((double) sample + horizonSamples);
        double length = Math.sqrt(trueRe * trueRe + trueIm * trueIm);
        double re = studied[size];
        double im = studied[size + 1];
        double stretch = Math.sqrt(1 + re * re + im * im);
        double sureness = 1 - 1 / (stretch * stretch);
        if (length > 0 && sureness > LEAST_SURENESS) {
            ridge.add(
                    studied,
                    sureness * sureness / stretch,
                    stretch * trueRe / length - re,
                    stretch * trueIm / length - im);
        }
    }

    private static double dot(double[] weights, float[] row) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i] * row[i];
        }
        return sum;
    }
}
