package org.upstate.server.web;

import java.security.Principal;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.core.BadInputException;
import org.upstate.server.database.Blocking;
import reactor.core.publisher.Mono;

/** Gives every template {@code formats} and {@code username}, and bad input that no form explains its error page. */
@ControllerAdvice
class PageAdvice {
    private final Formats formats;
    private final Administrators administrators;

    PageAdvice(Formats formats, Administrators administrators) {
        this.administrators = administrators;
        this.formats = formats;
    }

    /** The only such method: WebFlux cancels any other as soon as this one ends. */
    @ModelAttribute
    void addShared(ServerWebExchange exchange, Model model) {
        model.addAttribute("formats", formats);
        model.addAttribute("username", exchange.getPrincipal().map(Principal::getName));
        model.addAttribute(
                "byInstitution",
                exchange.<Authentication>getPrincipal()
                        .map(who -> AuthorityUtils.authorityListToSet(who.getAuthorities())
                                .contains("INSTITUTION")));
        model.addAttribute(
                "administrator",
                exchange.getPrincipal()
                        .flatMap(who -> Blocking.call(() -> administrators.isAdministrator(who.getName()))));
    }

    @ExceptionHandler
    Mono<Void> badInput(BadInputException error) {
        return Mono.error(new ResponseStatusException(HttpStatus.BAD_REQUEST, error.getMessage()));
    }

    @ExceptionHandler
    Mono<Void> refusedByTheDatabase(DataAccessException error) {
        return Mono.error(Refusals.ofUnstorableText(error).orElse(error));
    }
}
