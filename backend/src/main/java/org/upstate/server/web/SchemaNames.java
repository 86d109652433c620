package org.upstate.server.web;

import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.oas.models.media.Schema;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Tells apart, in the API's description, the types that share a name. Left alone, one would be described as the other. */
@Component
public class SchemaNames implements ModelConverter {
    private static final Map<String, String> RENAMED = Map.of(
            "org.upstate.core.design.Design$Question", "TaskQuestion",
            "org.upstate.core.inference.AnalysisPlan$Comparison", "PlanFactor",
            "org.upstate.server.analysis.Provenance$Inputs", "AnalysisInputs",
            "org.upstate.core.report.Figure$Series", "FigureSeries",
            "org.upstate.server.schedule.Visits$Change", "VisitChange",
            "org.upstate.server.task.Answer", "StepAnswer");

    public static String of(Class<?> type) {
        return RENAMED.getOrDefault(type.getName(), type.getSimpleName());
    }

    @Override
    public @Nullable Schema<?> resolve(
            AnnotatedType type, ModelConverterContext context, Iterator<ModelConverter> chain) {
        // A class, or Jackson's wrapper of one, which reads "[simple type, class NAME]".
        String renamed = RENAMED.get(type.getType().getTypeName().replaceFirst("^\\[simple type, class (.*)]$", "$1"));
        return chain.hasNext()
                ? chain.next().resolve(renamed == null ? type : type.name(renamed), context, chain)
                : null;
    }
}
