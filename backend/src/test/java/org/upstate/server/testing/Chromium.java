package org.upstate.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ViewportSize;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.upstate.core.testing.Needs;

/** A fresh profile in the one browser that all tests share. Closing it fails on any script or policy error. */
public final class Chromium implements AutoCloseable {
    private static final double PATIENCE_MS = 120_000;
    private static Browser browser;

    public final Page page;
    private final BrowserContext profile;
    private final List<String> errors = new ArrayList<>();

    public Chromium(URI server) {
        profile = shared().newContext(new Browser.NewContextOptions().setBaseURL(server.toString()));
        profile.setDefaultTimeout(PATIENCE_MS);
        page = profile.newPage();
        page.onPageError(errors::add);
        page.onConsoleMessage(message -> {
            if (message.text().contains("Content Security Policy")) {
                errors.add(message.text());
            }
        });
    }

    /** Starts the browser, or skips the test, before anything that will not wait for it. */
    public static void warmUp() {
        shared();
    }

    private static Browser shared() {
        Path program = Needs.program("chromium", "chromium-browser", "google-chrome");
        if (browser == null) {
            Playwright playwright = Playwright.create();
            Runtime.getRuntime().addShutdownHook(new Thread(playwright::close));
            PlaywrightAssertions.setDefaultAssertionTimeout(PATIENCE_MS);
            browser = playwright
                    .chromium()
                    .launch(new BrowserType.LaunchOptions()
                            .setExecutablePath(program)
                            .setArgs(List.of(
                                    "--disable-gpu",
                                    "--disable-quic",
                                    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")));
        }
        return browser;
    }

    public void signIn(String username, String password) {
        page.navigate("/");
        page.getByLabel("User name").fill(username);
        page.getByLabel("Password").fill(password);
        press("Sign in");
        page.getByText("Sign out").waitFor();
    }

    /** After a click that leads to another page, a button can be there before that page's scripts have run. */
    public void press(String name) {
        Locator button = page.getByRole(AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name));
        button.waitFor();
        page.waitForLoadState();
        button.click();
    }

    public Locator field(String name) {
        return page.locator("[data-field=" + name + "]");
    }

    /** At a tablet's width, neither the page nor any of its tables or rows of tabs scrolls sideways. */
    public void assertFitsATablet() {
        ViewportSize before = page.viewportSize();
        page.setViewportSize(768, 1024);
        assertThat((List<?>) page.locator("html, .tabs, .scroll:has(table)").evaluateAll("""
                        all => all.filter((each) => each.scrollWidth > each.clientWidth)
                            .map((each) => each.className || each.tagName)"""))
                .as("what scrolls sideways at %s", page.url())
                .isEmpty();
        page.setViewportSize(before.width, before.height);
    }

    /** Waits until the canvas has something in one of the theme's colours. */
    public void awaitPaint(String canvas, String colour) {
        Lab.eventually().until(() -> (Boolean) page.locator(canvas).evaluate("""
                (canvas, name) => {
                  const hex = getComputedStyle(canvas).getPropertyValue("--" + name).trim();
                  const rgb = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
                  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
                  return data.some((_, i) => i % 4 === 0 && data[i + 3] > 60
                      && rgb.every((part, k) => Math.abs(data[i + k] - part) < 8));
                }""", colour));
    }

    @Override
    public void close() {
        profile.close();
        assertThat(errors).as("errors in the browser").isEmpty();
    }
}
