# Runs irace with its defaults on `racetune solve`. Arguments: folder, racetune, ticks, runs, seed.
args <- commandArgs(TRUE)
racetune <- normalizePath(args[2])
ticks <- as.numeric(args[3])
setwd(args[1])

# (character, character) -> numeric
field <- function(json, name) as.numeric(sub(sprintf('.*"%s": *([0-9]+).*', name), "\\1", json))

# (irace experiment, irace scenario) -> list(cost = numeric)
# irace sees what racetune sees: the cost, and in a fraction the work that breaks its ties.
solve <- function(experiment, scenario) {
  words <- irace::buildCommandLine(experiment$configuration, scenario$parameters$switches)
  json <- paste(collapse = "", system2(racetune, stdout = TRUE, c("solve", shQuote(experiment$instance), words,
    "--cutoff", sprintf("%.0fticks", ticks), "--seed", experiment$seed, "--json")))
  if (field(json, "false_hard") > 0) return(list(cost = 1e12 + field(json, "false_hard")))
  list(cost = field(json, "cost") + field(json, "best_ticks") / (2 * ticks))
}

best <- irace::irace(list(
  parameters = irace::readParameters("parameters.txt"), configurationsFile = "starts.txt",
  instances = readLines("instances.txt"), targetRunner = solve, logFile = "",
  maxExperiments = as.integer(args[4]), seed = as.integer(args[5])
))[1, ]
best <- irace::removeConfigurationsMetaData(best)
best <- best[, !is.na(best), drop = FALSE]
values <- sapply(best, format, scientific = FALSE, digits = 12)
cat("\nWINNER", paste0(sub("__", "-", names(best)), "=", values), "\n")
