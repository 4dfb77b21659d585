# Computes a roostcount deposit's totals again from draws.csv, and prints them as CSV. It needs only base R.
#
#     Rscript recompute.R [--filled | --sums | --index | --trends]
#
# f is a day's screened birds. In each round, p is its probability of being drawn, m its prediction and v that prediction's
# variance. recompute.py does the same, function for function. Here a matrix has a row for each day and a column for each round.

LEAST_DRAWS <- 5
STEP_IN_DEVIATIONS <- 0.3
LEAST_REMAINDER_IN_DEVIATIONS <- 0.3
SEEN_SHARE <- 0.6

# `early`: of what is confirmed, the birds of draws that do not count yet.
estimate <- function(unbiased, confirmed, variance, step_squared, draws, unscreened, early = 0) {
  list(
    unbiased = unbiased, confirmed = confirmed, variance = variance, step_squared = step_squared, draws = draws,
    unscreened = unscreened, early = early
  )
}

total <- function(one) if (one$unscreened == 0) one$confirmed else max(one$unbiased, one$confirmed)

each <- function(items, name) unlist(lapply(items, `[[`, name), use.names = FALSE)

grouped <- function(items, keys) unname(split(items, factor(keys, levels = unique(keys))))

zeroed <- function(values) replace(values, is.na(values), 0)

hypot <- function(one, other) sqrt(one^2 + other^2)

# The quotient, or 0 where the divisor is 0.
over <- function(top, bottom) top / ifelse(bottom > 0, bottom, Inf)

read_season <- function(rows) {
  days <- rows[!duplicated(rows$day, fromLast = TRUE), ]
  days <- days[order(as.integer(days$day)), ]
  season <- c(
    as.list(rows[1, c("station", "season", "study", "design", "series")]),
    lapply(rows[1, c("year", "population", "usable_draws", "confidence")], as.numeric),
    lapply(rows[1, c("has_estimate", "has_filled", "reported")], `==`, "true"),
    lapply(days[c("screened_birds", "detector_birds", "mornings", "unknown_share")], as.numeric),
    lapply(days[c("unscreened", "extra", "known")], `==`, "true"),
    list(role = days$role, judged = days$judged, dated = sum(days$date != ""))
  )
  rows <- rows[rows$round != "", ]
  at <- cbind(as.integer(rows$day), as.integer(rows$round))
  by_round <- function(values) replace(matrix(0, nrow(days), max(0, at[, 2])), at, as.numeric(values))
  columns <- c(p = "probability", m = "prediction", v = "variance", weight = "weight", portion = "portion", carry = "carry")
  season <- c(season, lapply(columns, function(name) by_round(rows[[name]])), list(drawn = by_round(rows$drawn == "true") > 0))
  season$own <- season$shown <- estimate_of(season, rep(1, nrow(days)))
  season
}

# Days that were screened by choice count by moving predictions towards f.
with_extra_days <- function(season, f, m, v) {
  if (!any(season$extra)) return(list(m = m, v = v))
  date <- pmin(seq_along(f), season$dated)
  near <- exp(-abs(outer(date, date, "-")) / 14)
  drawn <- rowSums(season$drawn) > 0
  staying <- 1 - over(near %*% (season$p * season$extra), near %*% (season$p * !drawn))
  staying[!drawn, ] <- 1
  staying[season$extra, ] <- 0
  staying[season$p == 0] <- 1
  list(m = m + (1 - staying) * (f - m), v = v * staying^2)
}

# Each day has a weight of 1 to share among the rounds of a planned sample.
round_weights <- function(season) {
  portions <- apply(season$portion, 2, max)
  covered <- 0
  for (index in rev(seq_along(portions))) {
    covered <- covered + portions[index] * (1 - covered)
    portions[index] <- portions[index] / covered
  }
  weights <- 0 * season$p
  for (index in seq_along(portions)) {
    p <- season$p[, index]
    weights <- weights * max(season$carry[, index])
    share <- if (portions[index] >= 1) 1 else over(pmax(portions[index] - p, 0), 1 - p) / (if (index == 1) 2 else 1)
    weights[, index] <- (p > 0) * share * (1 - rowSums(weights))
  }
  weights
}

# Each day's share of the estimate, of the variance that the draws show, and of that which the model expected.
day_shares <- function(season, weights, f, m, v) {
  moved <- with_extra_days(season, f, m, v)
  correction <- season$drawn * weights * over(f - moved$m, season$p)
  list(
    share = rowSums(weights * moved$m + correction) + (1 - rowSums(weights)) * f,
    seen = rowSums((1 - season$p) * correction^2),
    modelled = rowSums(weights^2 * moved$v * over(1 - season$p, season$p))
  )
}

planned <- function(season, f, m, v) {
  if (ncol(m) == 0) return(c(sum(f), 0, 0))
  days <- day_shares(season, round_weights(season), f, m, v)
  drawn <- which(season$drawn & v > 0, arr.ind = TRUE)
  random_draws <- max(1, sum(season$portion[drawn] > 0))
  model_share <- max(1 / random_draws, min(max(random_draws / 400, 0.1), 0.25))

  # The step allows for one more day like the drawn ones that had birds, and for far more where hardly any had.
  still_open <- v[, ncol(v)] * (season$role != "counts")
  step_squared <- 0
  if (nrow(drawn) > 0 && sum(still_open) > 0) {
    found <- f[drawn[, 1]]
    errors <- head(sort((found - m[drawn])^2), max(1, nrow(drawn) - 1))
    for_few <- min(2000 * mean(errors) / (sum(found > 0) + 1)^4, 0.1 * sum(still_open))
    left <- sum(still_open > 0)
    share_left <- min(1, 1.25 * left / (left + nrow(drawn) + sum(season$extra)))
    step_squared <- (0.5 * sum(found^2) / max(1, sum(found > 0)) + for_few) * share_left
  }
  c(sum(days$share), SEEN_SHARE * sum(days$seen) + model_share * sum(days$modelled), step_squared)
}

# One day at a time, after Hamilton et al. (2025). A day's weights begin at the first draw that could pick it.
single <- function(season, f, m, v) {
  if (ncol(m) == 0) return(c(sum(f), 0, 0))
  draw <- seq_len(ncol(m))
  left <- pmax(season$population - draw, 0.5)
  has_joined <- season$p %*% outer(draw, draw, "<=") > 0
  weights <- sweep(has_joined, 2, sqrt(draw) / (left * (left + 1)), "*")
  weights <- over(weights, rowSums(weights))
  tally <- function(m, v) {
    terms <- ifelse(season$p > 0, m + season$drawn * over(f - m, season$p), f)
    means <- rowSums(weights * terms) + (rowSums(weights) == 0) * f
    c(sum(means), sum(colSums(weights * (terms - means))^2), STEP_IN_DEVIATIONS^2 * sum(weights^2 * over(v, season$p)))
  }
  result <- do.call(tally, with_extra_days(season, f, m, v))
  share_left <- 1 - over(colSums(season$p * season$extra), colSums(season$p * (rowSums(season$drawn) == 0)))
  replace(result, 2, max(result[2], mean(share_left) * tally(m, v)[2]))
}

study_part <- function(season, f, m, v) {
  days <- day_shares(season, season$weight, f, m, v)
  expected <- still_open <- 0 * f
  for (index in seq_len(ncol(m))) {
    expected <- ifelse(season$p[, index] > 0, m[, index], expected)
    still_open <- ifelse(season$p[, index] > 0, v[, index], still_open)
  }
  expected <- ifelse(season$role == "counts", f, expected)
  still_open <- still_open * (season$role != "counts")

  # Where only every Kth morning is counted, the differences between neighbours give the variance of leaving the others out.
  every <- season$mornings
  sampled <- which(every > 1 & (season$unscreened | !is.na(season$screened_birds)))
  halves <- diff(expected[sampled])^2 / 2
  scatter <- if (length(halves) > 0) (c(halves[1], halves) + c(halves, tail(halves, 1))) / 2 else expected[sampled]^2
  thinning <- sum(every[sampled] * (every[sampled] - 1) * (scatter + still_open[sampled]))
  variance <- sum(every^2 * (SEEN_SHARE * days$seen + 0.35 * days$modelled)) + thinning
  c(sum(every * days$share), variance, STEP_IN_DEVIATIONS^2 * (0.5 * sum(every^2 * days$modelled) + thinning))
}

# Of the sum over the days of factor times f.
estimate_of <- function(season, factors) {
  birds <- zeroed(season$screened_birds) * factors
  tally <- list(planned = planned, single = single, study = study_part)[[season$design]]
  result <- tally(season, birds * (season$role == "counts"), season$m * factors, season$v * factors^2)
  by_study <- season$role == "study"
  is_passed <- any(by_study) && sum(birds) > result[1]
  early <- if (season$design == "study" || is_passed) 0 else sum(birds[season$role != "counts"])
  unscreened <- max(0, sum(season$unscreened) - sum(by_study & !is.na(season$screened_birds)))
  estimate(result[1], sum(birds), result[2], result[3], season$usable_draws, unscreened, early)
}

gamma_quantile <- function(mean, variance, probability) {
  if (variance == 0 || mean^2 / variance >= 1e4) return(mean + qnorm(probability) * sqrt(variance))
  qgamma(probability, mean^2 / variance, scale = variance / mean)
}

# The total with its interval, after Fay and Feuer (1997). Neither lies below the confirmed birds.
bounded <- function(one, confidence) {
  if (one$unscreened == 0) return(rep(total(one), 3))
  shows_variance <- sqrt(one$variance + one$step_squared / STEP_IN_DEVIATIONS^2) > 1e-9 * total(one)
  is_overtaken <- one$early > 0 && one$confirmed > one$unbiased
  if (one$draws < LEAST_DRAWS || !shows_variance || is_overtaken) return(c(total(one), NA, NA))
  tail <- (1 - confidence) / 2
  step <- sqrt(one$step_squared)
  known <- one$confirmed - one$early
  if (step == 0) {
    ends <- one$unbiased + qnorm(c(tail, 1 - tail)) * sqrt(one$variance)
  } else {
    rest <- max(one$unbiased - known, LEAST_REMAINDER_IN_DEVIATIONS * sqrt(one$variance)) + step
    ends <- known + c(max(0, gamma_quantile(rest, one$variance, tail) - step), gamma_quantile(rest, one$variance + step^2, 1 - tail))
  }
  c(total(one), min(max(ends[1], one$confirmed), total(one)), max(ends[2], total(one)))
}

widened <- function(interval, shown) c(shown, min(interval[2], shown), max(interval[3], shown))

added <- function(parts) {
  is_open <- each(parts, "unscreened") > 0
  of_open <- function(name) each(parts, name)[is_open]
  estimate(
    sum(ifelse(is_open, each(parts, "unbiased"), each(parts, "confirmed"))), sum(each(parts, "confirmed")),
    sum(of_open("variance")), sum(of_open("step_squared")), min(Inf, of_open("draws")), sum(of_open("unscreened")),
    sum(of_open("early"))
  )
}

year_of_study <- function(seasons) {
  parts <- lapply(seasons, `[[`, "own")
  modifyList(added(parts), list(unbiased = sum(each(parts, "unbiased"))))
}

# In a study, the floor at the confirmed birds is put on a year. Its seasons share what lies above.
share_year <- function(seasons) {
  year <- year_of_study(seasons)
  rules <- sapply(seasons, function(one) c(total(one$own) - one$own$confirmed, one$own$unscreened, one$own$confirmed, 1))
  weights <- rules[which(rowSums(rules) > 0)[1], ]
  Map(function(season, weight) {
    season$shown$unbiased <- season$own$confirmed + (total(year) - year$confirmed) * weight
    season
  }, seasons, weights / sum(weights))
}

total_of <- function(season) if (season$has_estimate) bounded(season$shown, season$confidence) else rep(NA, 3)

unjudged_share <- function(season) {
  if (season$own$unscreened == 0) 0 else sum(season$judged == "false") / max(1, sum(season$judged != ""))
}

# The draws that could be judged stand in for those that could not.
as_judged <- function(season, factors) {
  judged <- season$judged == "true"
  raised <- ifelse(judged, factors / max(1 - unjudged_share(season), 1e-9), factors)
  if (unjudged_share(season) > 0) raised[season$judged == "false"] <- 0
  one <- estimate_of(season, raised)
  repeated <- sum(zeroed(season$screened_birds) * judged * (raised - factors))
  modifyList(one, list(unbiased = one$unbiased - repeated, confirmed = one$confirmed - repeated))
}

# With unknown days filled in from their neighbours: with the whole interval, and with that from screening alone.
filled_of <- function(season) {
  plain <- if (season$has_filled) total_of(season) else rep(NA, 3)
  known <- season$known
  day <- seq_along(known)
  unknown <- !known & day <= season$dated
  if (is.na(plain[1]) || !any(unknown)) return(list(whole = plain, screening = plain))
  apart <- abs(outer(day, day, "-"))
  near <- sweep(exp(-apart / 3) * (apart < 62), 2, known, "*")
  lending <- over(near * (apart > 0), rowSums(near * (apart > 0)))
  lent <- colSums(lending * unknown)
  unscreened <- known & is.na(season$screened_birds)
  birds <- total(as_judged(season, lent))
  whole <- as_judged(season, 1 + lent)
  if (unjudged_share(season) > 0) {
    judged <- as_judged(season, rep(1, length(day)))
    as_neighbours <- total(as_judged(season, colSums(lending * unscreened)))
    change <- unjudged_share(season) * (as_neighbours - (total(judged) - judged$confirmed))
    birds <- max(0, birds + total(judged) + change - total(season$own))
    whole$unbiased <- whole$unbiased + change
  }

  guess <- zeroed(season$detector_birds) + 1
  scale <- (total(season$own) - season$own$confirmed) / max(1, sum(guess[unscreened]))
  rough <- zeroed(known * ifelse(unscreened, guess * scale, season$screened_birds))
  variance <- filling_variance(rough, known, unknown, near, season$dated)
  filling <- bounded(estimate(birds, 0, variance, variance / 2, LEAST_DRAWS, 1), season$confidence)
  filled <- plain[1] + birds
  screening <- if (is.na(plain[2])) c(filled, NA, NA) else widened(bounded(whole, season$confidence), filled)
  below <- hypot(max(filled - screening[2], plain[1] - plain[2]), zeroed(birds - filling[2]))
  above <- hypot(max(screening[3] - filled, plain[3] - plain[1]), zeroed(filling[3] - birds))
  list(whole = c(filled, max(plain[2], filled - below), filled + above), screening = screening)
}

# Each gap's squared level, times the squared relative error of filling any known stretch of its length.
filling_variance <- function(rough, known, unknown, near, days) {
  quiet <- 0.3 * mean(rough[known])
  levels <- function(stretch) {
    weights <- near[stretch, , drop = FALSE]
    weights[, stretch] <- 0
    over(drop(weights %*% rough), rowSums(weights))
  }
  gaps <- split(which(unknown), cumsum(!unknown)[unknown])
  sum(sapply(gaps, function(gap) {
    hidden <- lapply(0:(days - length(gap)), function(start) start + seq_along(gap))
    errors <- sum(sapply(hidden, function(one) sum(known[one] * (rough[one] - levels(one)))^2))
    scale <- sum(sapply(hidden, function(one) sum(known[one] * (levels(one) + quiet))^2))
    over(errors, scale) * sum(levels(gap) + quiet)^2
  }))
}

# A study's years, and its index, which fills in what is missing by an effect for each station and each year.
index_of <- function(seasons) {
  seasons <- Filter(function(one) one$has_estimate, seasons)
  years <- unname(split(seasons, each(seasons, "year")))
  cell <- cbind(factor(each(seasons, "station")), factor(each(seasons, "year")))
  by_cell <- function(value) replace(matrix(0, max(cell[, 1]), length(years)), cell, sapply(seasons, value))
  birds <- by_cell(function(one) total(one$shown))
  known <- by_cell(function(one) 1 - sum(one$unknown_share))
  known[known < 1e-9] <- 0
  by_year <- rep(1, length(years))
  for (pass in 1:5000) {
    before <- by_year
    by_station <- over(rowSums(birds), drop(known %*% by_year))
    by_year <- over(colSums(birds), drop(by_station %*% known))
    is_settled <- max(over(abs(by_year - before), before)) < 1e-12
    if (is_settled) break
  }
  means <- outer(by_station, by_year) * known
  fill <- outer(by_station, by_year) * (1 - known)
  freedom <- sum(means > 0) - sum(by_station > 0) - sum(by_year > 0) + 1
  dispersion <- if (freedom > 0) sum(over((birds - means)^2, means)) / freedom else 0.25 * over(sum(means), sum(means > 0))
  tied <- means > 0
  for (pass in seq_along(by_station)) tied <- tied %*% t(means > 0) %*% (means > 0) > 0

  lapply(seq_along(years), function(column) {
    first <- years[[column]][[1]]
    plain <- bounded(year_of_study(years[[column]]), first$confidence)
    lacking <- by_station > 0 & known[, column] < 1
    is_tied <- is_settled && any(by_station > 0 & known[, column] > 0) && (by_year[column] == 0 || all(tied[lacking, column]))
    filled <- if (if (any(lacking)) is_tied else any(known[, column] > 0)) sum(fill[, column]) else NA
    spread <- filled + over(filled^2, plain[1]) + sum(over(fill[, column]^2, rowSums(birds)))
    reach <- qnorm((1 + first$confidence) / 2) * sqrt(dispersion * spread)
    scale <- 1 + over(filled, plain[1])
    index <- plain[1] + filled
    below <- hypot(scale * (plain[1] - plain[2]), min(reach, filled))
    above <- hypot(scale * (plain[3] - plain[1]), reach)
    list(first = first, plain = plain, index = c(index, max(plain[2], index - below), index + above))
  })
}

# A study's years may come in runs, so t intervals for several correlations are mixed by their restricted likelihood.
reach_in_runs <- function(years, logs, confidence) {
  design <- cbind(1, years)
  freedom <- length(years) - 2
  weights <- years / sum(years^2)
  fits <- sapply((0:7) / 10, function(correlation) {
    together <- correlation^round(abs(outer(years, years, "-")))
    inverse <- solve(together)
    information <- t(design) %*% inverse %*% design
    residuals <- logs - design %*% solve(information, t(design) %*% inverse %*% logs)
    scatter <- max(drop(t(residuals) %*% inverse %*% residuals) / freedom, 1e-300)
    likelihood <- -(determinant(together)$modulus + determinant(information)$modulus + freedom * log(scatter)) / 2
    c(sqrt(scatter * drop(weights %*% together %*% weights)), likelihood)
  })
  mix <- exp(fits[2, ] - max(fits[2, ]))
  level <- (1 + confidence) / 2
  shortfall <- function(reach) sum(mix * pt(reach / fits[1, ], freedom)) / sum(mix) - level
  uniroot(shortfall, c(0, 2 * qt(level, freedom) * max(fits[1, ])), tol = 1e-12)$root
}

# Percent a year, its interval, and the interval from screening alone (Zou and Donner 2008). `points` are named by their years.
trend_of <- function(points, confidence, in_runs = FALSE) {
  if (length(points) < 3 || min(sapply(points, `[`, 2)) <= 0) return(rep(NA, 5))
  years <- as.numeric(names(points)) - mean(as.numeric(names(points)))
  ends <- log(simplify2array(points))
  logs <- ends[1, ]
  weights <- years / sum(years^2)
  slope <- sum(weights * logs)
  below <- sqrt(sum((weights * (ifelse(weights > 0, ends[2, ], ends[3, ]) - logs))^2))
  above <- sqrt(sum((weights * (ifelse(weights > 0, ends[3, ], ends[2, ]) - logs))^2))
  scatter <- sum((logs - mean(logs) - slope * years)^2) / (length(years) - 2)
  reach <- qt((1 + confidence) / 2, length(years) - 2) * sqrt(scatter / sum(years^2))
  reach <- max(reach, if (in_runs) reach_in_runs(years, logs, confidence))
  100 * expm1(slope + c(0, -max(reach, below), max(reach, above), -below, above))
}

pooled <- function(stations) {
  ends <- simplify2array(stations)
  sum(ends[1, ]) + c(0, -sqrt(sum((ends[1, ] - ends[2, ])^2)), sqrt(sum((ends[3, ] - ends[1, ])^2)))
}

is_study <- function(seasons) !all(is.na(each(seasons, "unknown_share")))

line <- function(texts, numbers) {
  texts <- ifelse(grepl("[\",]", texts), paste0("\"", gsub("\"", "\"\"", texts), "\""), texts)
  paste(c(texts, ifelse(is.na(numbers), "", sprintf("%.10g", as.numeric(numbers)))), collapse = ",")
}

trends <- function(seasons) {
  confidence <- seasons[[1]]$confidence
  lapply(if (is_study(seasons)) list(seasons) else grouped(seasons, each(seasons, "series")), function(series) {
    ids <- unique(each(series, "station"))
    stations <- lapply(grouped(series, each(series, "station")), function(own) {
      points <- setNames(lapply(own, function(one) filled_of(one)$screening), each(own, "year"))
      Filter(function(at) !is.na(at[2]), points)
    })
    lines <- Map(function(id, points) line(id, trend_of(points, confidence)), ids, stations)
    if (is_study(seasons)) {
      # A year's interval reaches zero if no bird of it is confirmed. For the trend it stops at a twentieth.
      years <- Filter(function(year) year$index[1] %in% 0 || !is.na(year$index[2]), index_of(seasons))
      points <- lapply(years, function(year) replace(year$index, 2, max(0.05 * year$index[1], year$index[2], na.rm = TRUE)))
      names(points) <- each(lapply(years, `[[`, "first"), "year")
      c(lines, line(seasons[[1]]$study, trend_of(points, confidence, in_runs = TRUE)))
    } else if (length(ids) > 1) {
      shared <- Reduce(intersect, lapply(stations, names))
      points <- sapply(shared, function(year) pooled(lapply(stations, `[[`, year)), simplify = FALSE)
      c(lines, line(paste(ids, collapse = " "), trend_of(points, confidence)))
    } else {
      lines
    }
  })
}

sums <- function(seasons) {
  groups <- c(grouped(seasons, each(seasons, "station")), split(seasons, each(seasons, "season")))
  lapply(c(Filter(function(some) length(some) > 1 && length(some) < length(seasons), groups), list(seasons)), function(some) {
    ends <- rowSums(sapply(some, total_of))
    whole <- bounded(added(lapply(some, `[[`, "shown")), some[[1]]$confidence)
    texts <- sapply(c("station", "season"), function(name) paste(sort(unique(each(some, name))), collapse = " "))
    line(texts, if (is.na(ends[2])) c(ends[1], NA, NA) else widened(whole, ends[1]))
  })
}

table_of <- function(seasons, what) {
  if (what %in% c("", "--filled")) {
    figures <- if (what == "") total_of else function(one) filled_of(one)$whole
    c("station,season,estimate,lower,upper", lapply(seasons, function(one) line(c(one$station, one$season), figures(one))))
  } else if (what == "--sums") {
    c("stations,seasons,estimate,lower,upper", sums(seasons))
  } else if (what == "--trends") {
    c("stations,percent_per_year,lower,upper,screening_lower,screening_upper", trends(seasons))
  } else if (what == "--index" && is_study(seasons)) {
    lines <- lapply(index_of(seasons), function(year) line(c(year$first$study, year$first$season), c(year$plain, year$index)))
    c("study,season,estimate,lower,upper,index,index_lower,index_upper", lines)
  } else {
    stop("Give no option, or one of --filled, --sums and --trends. The deposit of a study also takes --index.", call. = FALSE)
  }
}

if (!file.exists("draws.csv")) stop("There is no draws.csv here. Run this in the deposit's folder.", call. = FALSE)
draws <- read.csv("draws.csv", colClasses = "character", na.strings = character(), encoding = "UTF-8")
seasons <- lapply(grouped(draws, paste(draws$study, draws$station, draws$season)), read_season)
parts <- which(each(seasons, "study") != "" & each(seasons, "has_estimate"))
for (year in grouped(parts, paste(each(seasons, "study"), each(seasons, "year"))[parts])) seasons[year] <- share_year(seasons[year])
writeLines(unlist(table_of(seasons[each(seasons, "reported")], paste(commandArgs(TRUE), collapse = " "))), useBytes = TRUE)
