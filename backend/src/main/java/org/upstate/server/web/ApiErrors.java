package org.upstate.server.web;

import io.swagger.v3.oas.annotations.Hidden;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.annotation.Order;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.util.unit.DataSize;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.reactive.result.method.annotation.ResponseEntityExceptionHandler;
import org.springframework.web.server.ContentTooLargeException;
import org.upstate.core.BadInputException;

/** The REST routes' errors, as RFC 9457 problem details. */
@Hidden
@Order(0)
@RestControllerAdvice(annotations = RestController.class)
class ApiErrors extends ResponseEntityExceptionHandler {
    private final DataSize mostJson;

    ApiErrors(@Value("${spring.http.codecs.max-in-memory-size}") DataSize mostJson) {
        this.mostJson = mostJson;
    }

    @ExceptionHandler
    ProblemDetail tooLarge(ContentTooLargeException error) {
        return BodyLimits.tooLarge("JSON", mostJson.toMegabytes()).getBody();
    }

    @ExceptionHandler
    ProblemDetail badInput(BadInputException error) {
        return ProblemDetail.forStatusAndDetail(HttpStatus.BAD_REQUEST, error.getMessage());
    }

    @ExceptionHandler({OptimisticLockingFailureException.class, DataIntegrityViolationException.class})
    ProblemDetail collision(DataAccessException error) {
        if (Refusals.ofUnstorableText(error).isPresent()) {
            return ProblemDetail.forStatusAndDetail(HttpStatus.BAD_REQUEST, Refusals.NO_NUL);
        }
        return ProblemDetail.forStatusAndDetail(
                HttpStatus.CONFLICT, "Someone else changed this at the same moment. Look again, then repeat it.");
    }
}
