package org.upstate.core.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.analysis.Analysis;
import org.upstate.core.recording.ChannelNames;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Grid;
import org.upstate.core.report.Numbers;
import org.upstate.core.signal.Electrode;
import org.upstate.core.stats.Lattice;

/** Each participant's mean map at a question's two levels, over the channels, frequencies and times that all of them have. */
final class GroupMaps {
    /** Electrodes this much further apart than the nearest pair at either end are not neighbours. */
    private static final double REACH = 1.5;

    /** One participant's maps, by the level's place; between participants there is only one. */
    record Own(Member member, Map<Integer, float[]> byLevel) {}

    final List<Own> participants = new ArrayList<>();
    final List<Answer.LeftOut> leftOut = new ArrayList<>();
    final Set<String> notes = new LinkedHashSet<>();
    final List<String> channels = new ArrayList<>();

    double[] hz = {};
    double[] timesS = {};
    String unit = "";

    private final AnalysisPlan.EegQuestion question;
    private final Map<Member, Map<Integer, List<Grid>>> grids = new LinkedHashMap<>();

    GroupMaps(Roster roster, AnalysisPlan.EegQuestion question, List<NightMap> maps) {
        this.question = question;
        Map<String, List<NightMap>> byParticipant =
                maps.stream().filter(map -> map.serves(question)).collect(Collectors.groupingBy(NightMap::participant));
        for (Member member : roster.members) {
            try {
                roster.admit(member);
                grids.put(
                        member,
                        sort(member, byParticipant.getOrDefault(member.code(), List.of()), roster.plan.designRules()));
            } catch (Roster.Lacking lacking) {
                leftOut.add(lacking.of(member));
            }
        }
    }

    /** Throws a {@link BadInputException} when the participants have nothing in common to test. */
    void gather() {
        List<Grid> all = grids.values().stream()
                .flatMap(own -> own.values().stream())
                .flatMap(List::stream)
                .toList();
        if (all.isEmpty()) {
            throw new BadInputException("No participant has an analysed night with this map at the levels compared.");
        }
        Grid first = all.get(0);
        if (all.stream()
                .anyMatch(grid -> !grid.timesS().equals(first.timesS())
                        || !grid.frequenciesHz().equals(first.frequenciesHz()))) {
            throw new BadInputException(
                    "The nights were analysed by releases whose maps differ. Analyse the older ones again.");
        }
        unit = first.unit();
        chooseChannels(all);
        int[] rows = inside(first.frequenciesHz(), question.lowHz(), question.highHz(), "frequency");
        int[] columns = inside(first.timesS(), question.fromS(), question.untilS(), "time");
        hz = first.frequenciesHz().isEmpty()
                ? hz
                : Arrays.stream(rows).mapToDouble(first.frequenciesHz()::get).toArray();
        timesS = first.timesS().isEmpty()
                ? timesS
                : Arrays.stream(columns).mapToDouble(first.timesS()::get).toArray();
        grids.forEach((member, own) -> {
            Map<Integer, float[]> means = new TreeMap<>();
            own.forEach((level, nights) -> means.put(level, mean(nights, rows, columns)));
            participants.add(new Own(member, means));
        });
        blankWhatAnyoneLacks();
    }

    Lattice lattice() {
        List<Optional<Electrode>> places = channels.stream()
                .map(label -> Optional.ofNullable(Electrode.of(label)))
                .toList();
        int count = channels.size();
        double[][] apartRad = new double[count][count];
        for (int one = 0; one < count; one++) {
            for (int other = 0; other < count; other++) {
                boolean placed = one != other
                        && places.get(one).isPresent()
                        && places.get(other).isPresent();
                apartRad[one][other] = placed
                        ? Math.acos(Math.min(
                                1,
                                places.get(one).get().cosine(places.get(other).get())))
                        : Double.POSITIVE_INFINITY;
            }
        }
        double[] nearestRad = Arrays.stream(apartRad)
                .mapToDouble(row -> Arrays.stream(row).min().orElseThrow())
                .toArray();
        return new Lattice(
                IntStream.range(0, count)
                        .mapToObj(one -> IntStream.range(0, count)
                                .filter(other -> Double.isFinite(apartRad[one][other])
                                        && apartRad[one][other] <= REACH * Math.max(nearestRad[one], nearestRad[other]))
                                .boxed()
                                .toList())
                        .toList(),
                Math.max(1, hz.length),
                Math.max(1, timesS.length));
    }

    /** As heads where enough channels have a place, and otherwise as bars. */
    Figure scalp(
            String id,
            String title,
            String caption,
            Figure.Axis value,
            List<Figure.Series> heads,
            List<Integer> marked) {
        boolean placed = channels.size() >= 3 && channels.stream().allMatch(label -> Electrode.of(label) != null);
        return Words.figure(
                        id,
                        title,
                        caption,
                        placed ? Figure.Kind.SCALP : Figure.Kind.BARS,
                        Figure.Axis.named("Channel", channels),
                        value,
                        heads)
                .withSignificant(placed ? marked : List.of());
    }

    List<float[]> at(int level) {
        return participants.stream()
                .flatMap(own -> Stream.ofNullable(own.byLevel().get(level)))
                .toList();
    }

    /** The first level less the second; between participants, their one map. */
    float[] contrast(Own own) {
        List<float[]> maps = List.copyOf(own.byLevel().values());
        float[] contrast = maps.get(0).clone();
        for (int point = 0; maps.size() > 1 && point < contrast.length; point++) {
            contrast[point] -= maps.get(1)[point];
        }
        return contrast;
    }

    private Map<Integer, List<Grid>> sort(Member member, List<NightMap> own, boolean designRules)
            throws Roster.Lacking {
        AnalysisPlan.Comparison factor = question.factor();
        Map<Integer, List<Grid>> byLevel = new TreeMap<>();
        Set<String> reasons = new LinkedHashSet<>();
        for (NightMap map : own) {
            if (designRules && map.excluded() != null) {
                reasons.add(map.level("night") + " does not meet the inclusion rules: " + map.excluded());
            } else {
                byLevel.computeIfAbsent(factor.levels().indexOf(map.level(factor.name())), level -> new ArrayList<>())
                        .add(map.grid());
            }
        }
        if (byLevel.size() < (factor.within() ? 2 : 1)) {
            throw new Roster.Lacking(
                    !reasons.isEmpty()
                            ? String.join("; ", reasons)
                            : "has no analysed night with this map"
                                    + (byLevel.isEmpty()
                                            ? ""
                                            : " under " + factor.levels().get(byLevel.containsKey(0) ? 1 : 0)));
        }
        if (!factor.within() && byLevel.size() > 1) {
            throw new BadInputException(member.code() + " has both levels of " + factor.name()
                    + ", so it is a factor within participants.");
        }
        reasons.forEach(reason -> notes.add(member.code() + " counts with their other nights; " + reason + "."));
        return byLevel;
    }

    private void chooseChannels(List<Grid> all) {
        List<String> wanted = question.channels().isEmpty()
                ? all.stream()
                        .flatMap(grid -> grid.channels().stream())
                        .distinct()
                        .toList()
                : question.channels();
        List<String> lacking = new ArrayList<>();
        for (String name : wanted) {
            if (all.stream().anyMatch(grid -> place(grid, name) < 0)) {
                lacking.add(name);
            } else if (channels.stream().noneMatch(taken -> place(all.get(0), taken) == place(all.get(0), name))) {
                channels.add(name);
            }
        }
        // A mean of channels would count them twice.
        if (channels.size() > 1 && question.channels().isEmpty()) {
            channels.remove(Analysis.MEAN);
        }
        if (channels.isEmpty()) {
            throw new BadInputException(
                    "No channel was measured in every night; not all have " + String.join(", ", lacking) + ".");
        }
        if (!lacking.isEmpty()) {
            notes.add("Left out, since not every night has them: " + String.join(", ", lacking) + ".");
        }
    }

    private static int place(Grid grid, String name) {
        return ChannelNames.find(Electrode.of(name) == null ? name : Electrode.nameIn(name), grid.channels())
                .map(grid.channels()::indexOf)
                .filter(index -> grid.trials().get(index) > 0)
                .orElse(-1);
    }

    private static int[] inside(List<Double> axis, @Nullable Double least, @Nullable Double most, String what) {
        int[] kept = axis.isEmpty()
                ? new int[1]
                : IntStream.range(0, axis.size())
                        .filter(i -> (least == null || axis.get(i) >= least - 1e-9)
                                && (most == null || axis.get(i) <= most + 1e-9))
                        .toArray();
        if (kept.length == 0) {
            throw new BadInputException("No " + what + " of this map lies within the plan's limits; it runs from "
                    + Numbers.brief(axis.get(0)) + " to " + Numbers.brief(axis.get(axis.size() - 1)) + ".");
        }
        return kept;
    }

    private float[] mean(List<Grid> nights, int[] rows, int[] columns) {
        float[] mean = new float[channels.size() * rows.length * columns.length];
        for (Grid night : nights) {
            int point = 0;
            for (String channel : channels) {
                int place = place(night, channel);
                for (int row : rows) {
                    for (int column : columns) {
                        mean[point++] += (float) (night.at(place, row, column) / nights.size());
                    }
                }
            }
        }
        return mean;
    }

    /** Such as the frequencies above one site's sampling rate. */
    private void blankWhatAnyoneLacks() {
        List<float[]> all = Cohort.joined(at(0), at(1));
        int[] lacking = IntStream.range(0, all.get(0).length)
                .filter(point -> all.stream().anyMatch(map -> !Float.isFinite(map[point])))
                .toArray();
        all.forEach(map -> Arrays.stream(lacking).forEach(point -> map[point] = 0));
        if (lacking.length > 0) {
            notes.add(lacking.length + " of " + all.get(0).length
                    + " points are missing in some night. They are not tested, and are drawn as 0.");
        }
    }
}
