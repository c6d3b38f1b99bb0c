# Runs irace with its defaults on a solver whose last line is "steps;cost".
# Arguments: parameter file, folder of instances, command, deterministic, runs, seed.
args <- commandArgs(TRUE)
spent <- 0

# () -> numeric
children <- function() sum(proc.time()[c("user.child", "sys.child")])

# (irace experiment, irace scenario) -> list(cost = numeric)
solve <- function(experiment, scenario) {
  command <- sub("{instance}", experiment$instance, sub("{seed}", experiment$seed, args[3], fixed = TRUE), fixed = TRUE)
  output <- tempfile()
  on.exit(unlink(output))
  before <- children()
  system(paste("exec", command, irace::buildCommandLine(experiment$configuration, scenario$parameters$switches), ">", output))
  spent <<- spent + children() - before
  list(cost = as.numeric(sub(".*;", "", system2("tail", c("-n", "1", output), stdout = TRUE))))
}

parameters <- irace::readParameters(args[1], digits = 2)
best <- irace::irace(list(
  parameters = parameters, instances = list.files(args[2], full.names = TRUE), targetRunner = solve, logFile = "",
  deterministic = as.logical(args[4]), maxExperiments = as.integer(args[5]), seed = as.integer(args[6])
))[1, ]
cat("\nWINNER", spent, irace::buildCommandLine(irace::removeConfigurationsMetaData(best), parameters$switches), "\n")
