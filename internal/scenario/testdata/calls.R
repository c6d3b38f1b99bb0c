# For each folder, has irace read scenario.txt and ours.txt, adds configurations that irace samples,
# and calls the target runner as irace does. What happened goes to calls.tsv.
suppressMessages(library(irace))
set.seed(1)

describe <- function(configuration, scenario) {
  values <- Filter(Negate(is.na), as.list(configuration))
  allowed <- nrow(irace:::filter_forbidden(data.table::as.data.table(configuration), scenario$parameters$forbidden)) == 1L
  experiment <- list(id_configuration = 3L, id_instance = 1L, seed = 77L, instance = scenario$instances[[1L]],
                     bound = scenario$boundMax, configuration = configuration)
  call <- irace:::run_target_runner(experiment, scenario)$output
  stopifnot(is.null(call$error))
  c(paste0("config\t", !allowed), paste0("set\t", names(values), "\t", vapply(values, as.character, "")), call$output)
}

for (folder in commandArgs(trailingOnly = TRUE)) {
  setwd(folder)
  scenario <- suppressWarnings(checkScenario(readScenario("scenario.txt")))
  # readConfigurationsFile fails where a bound depends on a later parameter, which it has not yet made a number.
  ours <- read.table("ours.txt", header = TRUE, colClasses = "character")
  numeric <- scenario$parameters$types %in% c("i", "r")
  ours[numeric] <- lapply(ours[numeric], as.numeric)
  ours <- irace:::fix_configurations(ours, scenario$parameters) # stops if we disagree on what is active
  theirs <- as.data.frame(irace:::generate_uniform(scenario$parameters, nrow(ours)))
  lines <- lapply(list(ours, theirs), function(table) {
    lapply(seq_len(nrow(table)), function(i) describe(table[i, scenario$parameters$names, drop = FALSE], scenario))
  })
  writeLines(unlist(lines), "calls.tsv")
}
