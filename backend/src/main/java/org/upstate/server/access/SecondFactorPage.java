package org.upstate.server.access;

import io.nayuki.qrcodegen.QrCode;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebSession;
import org.upstate.core.BadInputException;
import org.upstate.server.web.Forms;

/** What follows a right password: the app's code, or adding an app to an account that has none. */
@Controller
@RequestMapping(SecondFactorPage.PATH)
class SecondFactorPage {
    static final String PATH = "/login/code";

    private static final int WRONG_CODES = 5;
    private static final String TOO_LATE = "redirect:/login?expired";

    private final Accounts accounts;
    private final SecondFactors factors;
    private final Logins logins;
    private final Throttle throttle;

    SecondFactorPage(Accounts accounts, SecondFactors factors, Logins logins, Throttle throttle) {
        this.accounts = accounts;
        this.factors = factors;
        this.logins = logins;
        this.throttle = throttle;
    }

    @GetMapping
    String ask(WebSession browser, Model model) {
        Login half = logins.awaitingCode(browser).orElse(null);
        if (half == null) {
            return TOO_LATE;
        }
        if (factors.recoveryCodesLeft(owner(half)).isEmpty()) {
            Totp key = offered(browser);
            QrCode qr = QrCode.encodeText(key.uri(half.username()), QrCode.Ecc.MEDIUM);
            model.addAttribute("key", key.base32().replaceAll("(.{4})(?!$)", "$1 "));
            model.addAttribute("qrSize", qr.size);
            model.addAttribute("qrPath", path(qr));
        }
        return "second-factor";
    }

    @PostMapping
    String answer(ServerWebExchange exchange, WebSession browser, Model model) {
        Login half = logins.awaitingCode(browser).orElse(null);
        if (half == null) {
            return TOO_LATE;
        }
        Viewer owner = owner(half);
        String code = Forms.typed(exchange).getOrDefault("code", "");
        return Forms.attempt(
                exchange,
                model,
                () -> {
                    if (factors.recoveryCodesLeft(owner).isPresent()) {
                        requireCode(owner, code);
                        return "redirect:" + logins.begin(exchange, half.withCode(half.epoch()));
                    }
                    model.addAttribute("recovery", factors.enrol(owner, offered(browser), code));
                    model.addAttribute("onward", logins.begin(exchange, half.withCode(half.epoch() + 1)));
                    // The top bar's form would carry the old login's token.
                    model.asMap().remove("username");
                    return "recovery-codes";
                },
                () -> ask(browser, model));
    }

    /** Only someone who has the password gets this far, so the limit is the account's. */
    private void requireCode(Viewer owner, String code) {
        if (throttle.guess(
                        List.of(new Throttle.Limit("code of " + owner.username(), WRONG_CODES)),
                        () -> Optional.of(owner).filter(who -> factors.spend(who, code)))
                .isEmpty()) {
            throw new BadInputException("That code is wrong, or has been used. Try the app's next one.");
        }
    }

    private Viewer owner(Login half) {
        return accounts.viewer(half.username()).orElseThrow();
    }

    private static Totp offered(WebSession browser) {
        return new Totp((String) browser.getAttributes()
                .computeIfAbsent(Logins.OFFERED_KEY, name -> Totp.random().hex()));
    }

    /** The dark squares, as an SVG path. */
    private static String path(QrCode qr) {
        StringBuilder path = new StringBuilder();
        for (int y = 0; y < qr.size; y++) {
            for (int x = 0; x < qr.size; x++) {
                path.append(qr.getModule(x, y) ? "M" + x + " " + y + "h1v1h-1z" : "");
            }
        }
        return path.toString();
    }
}
