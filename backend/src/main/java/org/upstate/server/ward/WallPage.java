package org.upstate.server.ward;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.upstate.server.access.Viewer;
import org.upstate.server.bed.BedView;
import org.upstate.server.bed.Beds;
import org.upstate.server.schedule.BookingView;
import org.upstate.server.schedule.Bookings;
import org.upstate.server.session.SessionView;
import org.upstate.server.session.Sessions;

@Controller
class WallPage {
    private static final int RECENT_NIGHTS = 6;

    /** A bed, with its newest session and tonight's booking. */
    public record Tile(
            BedView bed,
            @Nullable SessionView night,
            @Nullable BookingView booking) {
        public boolean live() {
            return night != null && night.running();
        }
    }

    private final Beds beds;
    private final Bookings bookings;
    private final Sessions sessions;

    WallPage(Beds beds, Bookings bookings, Sessions sessions) {
        this.beds = beds;
        this.bookings = bookings;
        this.sessions = sessions;
    }

    @GetMapping("/")
    String wall(Viewer viewer, Model model) {
        Map<UUID, SessionView> latest = byBed(sessions.latest(viewer), SessionView::bedId);
        Map<UUID, BookingView> tonight = byBed(bookings.tonight(viewer), BookingView::bedId);
        model.addAttribute(
                "tiles",
                beds.list(viewer).stream()
                        .map(bed -> new Tile(bed, latest.get(bed.id()), tonight.get(bed.id())))
                        .toList());
        model.addAttribute(
                "recent",
                sessions.list(viewer, null, 1).items().stream()
                        .filter(night -> !night.running())
                        .limit(RECENT_NIGHTS)
                        .toList());
        return "wall";
    }

    private static <T> Map<UUID, T> byBed(List<T> items, Function<T, UUID> bed) {
        return items.stream().collect(Collectors.toMap(bed, Function.identity()));
    }
}
