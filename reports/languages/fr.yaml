# The advice sheet in French: each English phrase, and its translation. Text is looked up a sentence at a time.
#
# In the English, a blank says what can fill it:
#   {}       a number, a range, or another phrase of the top level
#   {name}   a name that the user gave to the stock, a fleet, the plan or a model
#   {path}   a file's path
#   {text}   any words within one sentence, kept as they are; only for a phrase that leaves no doubt they are the user's
#   {other}  one of the phrases listed under "{other}"
# In the French, {} takes the blanks in turn, {1} and {0} reorder them, and {:bare} drops the blank's article.
# "à" and "de" merge with a blank's "le" or "les". Apostrophes and the spaces before : ; % are typeset on loading.
# The symbols of quantities and reference points are those of ICES, as in the result files. \_ is a no-break space.

# Lists, numbers and ages
"{} and {}": "{} et {}"
"{} or {}": "{} ou {}"
"{}, {}": "{}, {}"
"{}; {}": "{} ; {}"
"{} in {}": "{} en {}"
"{}%": "{} %"
"{} t": "{}\_t"
"age {}": "l'âge\_{}"
"ages {}": "les âges\_{}"
"(Setting: {text}.)": "(Paramètre : {}.)"
"{values}":
  "{}, {values}": "{} ; {}"
  "{}": "{}"
"{extremes}":
  "{} to {}": "de {} à {}"
  "{}": "{}"

# The user's names and files
"{names}":
  "{name}": "{}"
  "{name}, {names}": "{}, {}"
  "{name}; {names}": "{} ; {}"
  "{name} and {names}": "{} et {}"
  "{name} or {names}": "{} ou {}"
"{series}":
  "{name}": "{}"
  "{name}, {}": "{}, {:bare}"
  "{name}, age {} in year {}, which have not yet recruited": "{}, âge {} en {}, poissons non encore recrutés"
  "{name}, age {} in years {}, which have not yet recruited": "{}, âge {} en {}, poissons non encore recrutés"
  "{series}; {series}": "{} ; {}"
"{file}":
  "{file}, line {}": "{}, ligne {}"
  "{file}, lines {}": "{}, lignes {}"
  "{file}, column {text}": "{}, colonne {}"
  "{file}, slot {text}": "{}, slot {}"
  "{path}, sheet {text}": "{}, feuille {}"
  "{file} (standing in for stock weights)": "{} (à défaut de poids dans le stock)"
  "The setting {path}": "le paramètre {}"
  "{path} and {path}": "{} et {}"
  "{path}": "{}"
"{files}":
  "{file}, and not {files}": "{}, et non {}"
  "{file} and {files}": "{} et {}"
  "{file}, {files}": "{}, {}"
  "{file}; {files}": "{} ; {}"
  "{file}": "{}"

# Symbols
"F": "F"
"SSB": "SSB"
"TAC": "TAC"
"Blim": "Blim"
"Bpa": "Bpa"
"MSY Btrigger": "MSY Btrigger"
"Fmsy": "Fmsy"
"Fmsy lower": "Fmsy inférieur"
"Fmsy upper": "Fmsy supérieur"
"Fp05": "Fp05"
"Fpa": "Fpa"
"Flim": "Flim"
"F0.1": "F0.1"
"Fmax": "Fmax"
"F20%SPR": "F20%SPR"
"F30%SPR": "F30%SPR"
"F35%SPR": "F35%SPR"
"F40%SPR": "F40%SPR"

# Quantities within a sentence
"catch": "les captures"
"landings": "les débarquements"
"discards": "les rejets"
"recruitment": "le recrutement"
"total biomass": "la biomasse totale"
"exploitable biomass": "la biomasse exploitable"
"{quantity}":
  "SSB": "la SSB"
  "mean F": "le F moyen"
  "recruitment": "le recrutement"
  "total biomass": "la biomasse totale"
  "exploitable biomass": "la biomasse exploitable"
"{estimates}":
  "{quantity}": "de {}"
  "{quantity}, {estimates}": "de {}, {}"
  "{quantity} and {estimates}": "de {} et {}"
"{method}":
  "none": "none"
  "pattern": "pattern"
  "effort": "effort"
  "cpue": "cpue"
  "survey": "survey"
  "xsa": "xsa"
  "adapt": "adapt"
  "external": "external"
"{curve}":
  "Ricker": "de Ricker"
  "Beverton-Holt": "de Beverton-Holt"
  "segmented": "segmentée"
  "depensatory": "dépensatoire"
  "constant": "constante"

# The page: reports/pages/advice.qmd.j2 and stock.qmd.j2
"Catch advice for {}": "Avis sur les captures pour {}"
"Catch advice for {} (simulated data)": "Avis sur les captures pour {} (données simulées)"
"Simulated data": "Données simulées"
"This stock is simulated.": "Ce stock est simulé."
"None of these figures describes a real fishery.": "Aucun de ces chiffres ne décrit une pêcherie réelle."
"Not converged": "Absence de convergence"
"The assessment did not converge.": "L'évaluation n'a pas convergé."
"This advice is given only because the settings accept that, and its figures depend on where the calculation stopped.":
  "Cet avis n'est rendu que parce que la configuration l'autorise, et ses chiffres dépendent du point où le calcul s'est
  arrêté."
"Advice": "Avis"
"If discarding goes on as in recent years, {} tonnes of that would be landed.":
  "Si les rejets se poursuivent comme ces dernières années, {} tonnes de ces captures seraient débarquées."
"Read it with the 1 warning under": "Cet avis est à lire en tenant compte de l'avertissement de la section"
"Read it with the {} warnings under": "Cet avis est à lire en tenant compte des {} avertissements de la section"
"Each figure above leads to the step that made it.": "Chaque chiffre ci-dessus renvoie à l'étape qui l'a produit."
"Download:": "Télécharger :"
"Data:": "Données :"
"this advice sheet": "cette fiche d'avis"
"the technical report": "le rapport technique (en anglais)"
"Stock development": "Évolution du stock"
"Catch scenarios": "Scénarios de captures"
"Why the advice changed": "Pourquoi l'avis a changé"
"Basis of the advice": "Base de l'avis"
"The advice follows the MSY approach.": "L'avis suit l'approche du rendement maximal durable (RMD)."
"The advice follows the precautionary approach.": "L'avis suit l'approche de précaution."
"The advice follows the management plan.": "L'avis suit le plan de gestion."
"The advice follows the {name}.": "L'avis suit le plan « {} »."
"Quality of the assessment": "Qualité de l'évaluation"
"SSB in {} has a 90% interval of {} to {} tonnes, from the scatter of the indices alone.":
  "L'intervalle à 90 % de la SSB en {} va de {} à {} tonnes, d'après la seule dispersion des indices."
"No step raised a warning.": "Aucune étape n'a émis d'avertissement."
"Issues relevant for the advice": "Éléments à prendre en compte pour l'avis"
"The analyst has noted none.": "L'analyste n'en a signalé aucun."
"Reference points": "Points de référence"
"Basis of the assessment": "Base de l'évaluation"
"Assumptions": "Hypothèses"
"Repairs to the input files": "Corrections apportées aux fichiers d'entrée"
"History of advice and catch": "Historique des avis et des captures"
"No past advice or TAC was given.": "Aucun avis ni TAC antérieur n'a été fourni."
"Summary of the assessment": "Résumé de l'évaluation"
"References": "Références"
"Sentences that have no translation are left in English.": "Les phrases sans traduction sont laissées en anglais."
"Result files": "Fichiers de résultats"

# Captions and alternative text of the figures
"Catch, recruitment, fishing mortality (F) and spawning-stock biomass (SSB).":
  "Captures, recrutement, mortalité par pêche (F) et biomasse féconde (SSB)."
"Pale bars are assumed recruitment.": "Les barres claires sont des recrutements supposés."
"Bands and whiskers are 90% bootstrap intervals.":
  "Les bandes et les traits verticaux sont les intervalles à 90 % du bootstrap."
"Four graphs by year: catch, recruitment, fishing mortality and spawning biomass, with reference lines.":
  "Quatre graphiques par année : captures, recrutement, mortalité par pêche et biomasse féconde, avec les points de
  référence."
"From the previous advice to this one, a change at a time.": "De l'avis précédent à celui-ci, un changement à la fois."
"Below, the two assessments' estimates.": "En bas, les estimations des deux évaluations."
"A waterfall of the changes in the advised catch, over graphs of spawning biomass, fishing mortality and recruitment.":
  "Graphique en cascade des variations des captures recommandées, au-dessus des courbes de biomasse féconde, de
  mortalité par pêche et de recrutement."
"The assessment as it would have stood in earlier years.":
  "L'évaluation telle qu'elle aurait été les années précédentes."
"Mohn's rho is the mean relative error of their last estimates.":
  "Le rho de Mohn est l'erreur relative moyenne de leurs dernières estimations."
"Spawning biomass, fishing mortality and recruitment, one line for each last year of data.":
  "Biomasse féconde, mortalité par pêche et recrutement, avec une courbe pour chaque dernière année de données."
"The stock's course against its reference points.": "Trajectoire du stock par rapport à ses points de référence."
"At the lower right, it is neither too small nor fished too hard.":
  "En bas à droite, sa biomasse n'est pas trop faible et la pression de pêche n'est pas trop forte."
"Kobe plot: relative fishing mortality against relative spawning biomass, one point a year.":
  "Diagramme de Kobe : mortalité par pêche relative en fonction de la biomasse féconde relative, un point par an."

# Within the figures
"90% interval": "Intervalle à 90 %"
"Replacement": "Substitué"
"Assumed": "Supposé"
"Recruitment": "Recrutement"
"Recruitment, age {}": "Recrutement, âge {}"
"Fishing mortality, {}": "Mortalité par pêche, {:bare}"
"Spawning-stock biomass": "Biomasse féconde"
"F, {}": "F, {:bare}"
"F (per year)": "F (par an)"
"Catch ({unit})": "Captures ({})"
"SSB ({unit})": "SSB ({})"
"Recruits ({unit})": "Recrues ({})"
"Assessment": "Évaluation"
"This assessment": "Cette évaluation"
"The previous one": "La précédente"
"rho {}": "rho {}"
"SSB / MSY Btrigger": "SSB / MSY Btrigger"
"F / Fmsy": "F / Fmsy"
"Advice for {}": "Avis {}"
"A newer yearclass": "Version de yearclass"
"Revised data": "Données révisées"
"The new year": "Ajout d'une année"
"Assessment settings": "Paramètres d'évaluation"
"Forecast assumptions": "Hypothèses de\_prévision"
"The advice rule": "Règle d'avis"
"Other causes": "Autres causes"
"{unit}":
  "tonnes": "tonnes"
  "thousand tonnes": "kt"
  "million tonnes": "Mt"
  "thousands": "milliers"
  "millions": "millions"
  "billions": "milliards"

# The advice, its reasoning and the stock's status: steps/advice/sentences.py
"{rule}":
  "the MSY approach": "l'approche RMD"
  "the precautionary approach": "l'approche de précaution"
  "the management plan": "le plan de gestion"
  "the {name}": "le plan « {} »"
"{closure}":
  "zero catch": "les captures devraient être nulles"
  "no directed fishing": "il ne devrait y avoir aucune pêche ciblée"
"{level}":
  "the target": "la valeur cible"
  "the trigger": "le seuil de déclenchement"
  "{}": "{}"
"{sides}":
  "above {}": "supérieure à {}"
  "below {}": "inférieure à {}"
  "at {}": "égale à {}"
  "{sides}, but {sides}": "{}, mais {}"

"Under {rule}, the catch in {} should not exceed {} tonnes.":
  "Selon {}, les captures en {} ne devraient pas dépasser {} tonnes."
"Under {rule}, the catch in {} should not exceed {} tonnes, industrial by-catch of {} tonnes included.":
  "Selon {}, les captures en {} ne devraient pas dépasser {} tonnes, y compris {} tonnes de prises accessoires de la
  pêche minotière."
"Under {rule}, there should be {closure} in {}: the by-catch alone, {} tonnes, exceeds the rule.":
  "Selon {}, {} en {} : à elles seules, les prises accessoires, soit {} tonnes, dépassent ce que permet la règle."
"Under {rule}, there should be {closure} in {}: even then, the spawning stock stays below {} in {}.":
  "Selon {}, {} en {} : même dans ce cas, la biomasse féconde reste inférieure à {} en {}."
? "Under {rule}, there should be {closure} in {}: even then, the spawning stock stays below {} in {} if fishing then
  resumes at the recent rate."
: "Selon {}, {} en {} : même dans ce cas, la biomasse féconde reste inférieure à {} en {} si la pêche reprend alors à
  son niveau récent."
"By-catch at its recent rate would take {} tonnes.":
  "À leur taux récent, les prises accessoires s'élèveraient à {} tonnes."
"The rule takes the highest F, up to {level} ({}), that leaves SSB in {} at or above {level} ({} tonnes).":
  "La règle retient le F le plus élevé, sans dépasser {} ({}), qui laisse en {} une SSB supérieure ou égale à {} ({}
  tonnes)."
"The rule fishes at {level} ({}) while SSB is at or above {level} ({} tonnes), and in proportion to SSB below that.":
  "La règle fixe F à {} ({}) tant que la SSB est supérieure ou égale à {} ({} tonnes) ; en deçà, F est réduit
  proportionnellement à la SSB."
"The TAC changes by at most {}%.": "Le TAC varie de {} % au plus."
"The TAC changes by at most {}%, unless SSB is below the trigger.":
  "Le TAC varie de {} % au plus, sauf si la SSB est inférieure au seuil de déclenchement."
"That limit does not apply after a TAC of zero.": "Cette limite ne s'applique pas après un TAC nul."
"SSB in {} is forecast at {} tonnes.": "La SSB prévue en {} est de {} tonnes."
"F is therefore {}.": "F est donc fixé à {}."
"F is therefore lowered to {}.": "F est donc abaissé à {}."
"Fpa would leave too little, so F is lowered to {}.": "Fpa laisserait une SSB trop faible ; F est donc abaissé à {}."
"The TAC would rise by more than {}%, so F is lowered to {}.":
  "Le TAC augmenterait de plus de {} % ; F est donc abaissé à {}."
"The TAC would fall by more than {}%, so F is raised to {}.":
  "Le TAC diminuerait de plus de {} % ; F est donc porté à {}."
"The F of the rule would leave SSB below Blim in {}, so it is lowered to {}.":
  "Le F issu de la règle laisserait la SSB sous Blim en {} ; il est donc abaissé à {}."
"The F of the rule with that limit would leave SSB below Blim in {}, so it is lowered to {}.":
  "Le F issu de la règle et de cette limite laisserait la SSB sous Blim en {} ; il est donc abaissé à {}."
"The by-catch alone has an F of {}, which is more than the rule allows.":
  "À elles seules, les prises accessoires représentent un F de {}, supérieur à ce que permet la règle."
"No F brings SSB up to {} ({} tonnes) by {}.":
  "Aucune valeur de F ne permet à la SSB d'atteindre {} ({} tonnes) d'ici {}."
"Fishing mortality in {} ({}) was {sides}.": "La mortalité par pêche en {} ({}) était {}."
"Spawning biomass in {} ({} t) is {sides}.": "La biomasse féconde en {} ({}\_t) est {}."

# Bases of the scenarios and criteria: steps/advice/rules.py and scenarios.py
"MSY approach: {}": "Approche RMD : {}"
"Precautionary approach: {}": "Approche de précaution : {}"
"Management plan: {}": "Plan de gestion : {}"
"{name}: {}": "{} : {}"
"{}\_†": "{}\_†"
"F = {}": "F = {}"
"F = F({})": "F = F({})"
"F = {}, {}": "F = {}, soit {}"
"F = {}, {} (there is no Fmax)": "F = {}, soit {} (Fmax n'existe pas)"
"{} × SSB({}) / MSY Btrigger": "{} × SSB({}) / MSY Btrigger"
"{} × SSB({}) / trigger": "{} × SSB({}) / seuil"
"SSB({}) = {}": "SSB({}) = {}"
"SSB({}) = Bpa, {} t": "SSB({}) = Bpa, soit {}\_t"
"TAC({})": "TAC({})"
"TAC({}) {}%": "TAC({}) {} %"
"by-catch only": "prises accessoires seules"
"By-catch only": "Prises accessoires seules"
"Largest catch with risk ≤ 5%": "Captures max. à risque\_≤\_5 %"
"Catch = {}": "Captures = {}"
"Landings = {}": "Débarquements = {}"
"Catch = catch({})": "Captures = captures({})"
"Catch = catch({}) {}%": "Captures = captures({}) {} %"
"Biomass({}) = {} t": "Biomasse({}) = {}\_t"
"Biomass({}) = that of {}, {} t": "Biomasse({}) = celle de {}, soit {}\_t"

# The tables: report/tables/advice.py
"Assumptions for the interim year and the forecast.": "Hypothèses pour l'année intermédiaire et la prévision."
"Variable": "Variable"
"Value": "Valeur"
"Notes": "Remarques"
"F, {} ({})": "F, {:bare} ({})"
"SSB ({})": "SSB ({})"
"Recruitment, age {} ({})": "Recrutement, âge {} ({})"
"Catch ({})": "Captures ({})"
"Landings ({})": "Débarquements ({})"
"Discards ({})": "Rejets ({})"
"Industrial by-catch ({})": "Prises accessoires minotières ({})"
"Status quo: mean of {}": "Statu quo : moyenne de {}"
"Status quo: mean of {}, scaled to F in {}": "Statu quo : moyenne de {}, ramenée au F de {}"
"Takes the assumed catch": "Correspond aux captures supposées"
"Given in the settings": "Valeur fixée dans la configuration"
"Tonnes; forecast, at spawning time under the advice": "Tonnes ; prévision au moment de la ponte, si l'avis est suivi"
"Thousands; replaces the assessment's estimate": "Milliers ; remplace l'estimation de l'évaluation"
"Thousands; from {recruits}": "Milliers ; d'après {}"
"Tonnes; given in the settings": "Tonnes ; valeur fixée dans la configuration"
"Tonnes; forecast": "Tonnes ; prévision"
"Tonnes; landed share of {}": "Tonnes ; part débarquée de {}"
"Tonnes; the fish not landed": "Tonnes ; poissons non débarqués"
"Tonnes; none in the data": "Tonnes ; aucun dans les données"
"Tonnes; at its status quo F": "Tonnes ; à leur F de statu quo"
"Catch scenarios for {}.": "Scénarios de captures pour {}."
"Weights are in tonnes, and F is the mean over {}.": "Les poids sont en tonnes et F est la moyenne sur {}."
"Basis": "Base"
"Catch": "Captures"
# In full, it would overrun its column in the scenario table.
"Landings": "Débarq."
"Discards": "Rejets"
"By-catch": "Prises access."
"F total": "F total"
"F landed": "F déb."
"F disc.": "F rejets"
"F {}": "F {}"
"SSB {}": "SSB {}"
"SSB (%)": "SSB (%)"
"TAC (%)": "TAC (%)"
"Advice (%)": "Avis (%)"
"Risk (%)": "Risque (%)"
"SSB (%) is the change from {}, when SSB under the advice is {} t.":
  "SSB (%) est la variation par rapport à {}, année où la SSB est de {}\_t si l'avis est suivi."
"TAC (%) compares the {} with the TAC for {}, {} t.": "TAC (%) compare {} au TAC de {}, soit {}\_t."
"Advice (%) compares the catch with the advice for {}, {} t.":
  "Avis (%) compare les captures à l'avis pour {}, soit {}\_t."
"The TAC for {} was zero, so no change from it can be given.":
  "Le TAC de {} étant nul, aucune variation ne peut être calculée par rapport à lui."
"The advice for {} was zero, so no change from it can be given.":
  "L'avis pour {} étant de zéro capture, aucune variation ne peut être calculée par rapport à lui."
"No {lacking} for {} was given to compare with.": "Aucun {} pour {} n'a été fourni à titre de comparaison."
? "Risk is the probability that the row's catch leaves SSB in {} below Blim, from the error of the assessment and random
  recruitment."
: "Le risque est la probabilité que les captures de la ligne laissent la SSB sous Blim en {}, compte tenu de l'erreur
  d'évaluation et des aléas du recrutement."
"Risk is the probability that the row's catch leaves SSB in {} below Blim, from random recruitment alone.":
  "Le risque est la probabilité que les captures de la ligne laissent la SSB sous Blim en {}, compte tenu des seuls
  aléas du recrutement."
"No catch has a risk of 5% or less.":
  "Il n'existe aucun niveau de captures dont le risque soit inférieur ou égal à 5 %."
"In up to {} of the {} futures, the stock cannot give a row's catch; F is then capped at {}.":
  "Dans au plus {} des {} trajectoires simulées, le stock ne peut pas fournir les captures d'une ligne ; F est alors
  plafonné à {}."
"F total includes {} of industrial by-catch.":
  "F total comprend {} au titre des prises accessoires de la pêche minotière."
"Every row takes status quo F in {}, up to that year's spawning.":
  "Chaque ligne suppose le F de statu quo en {}, jusqu'à la ponte de cette année-là."
"Catch, landings and discards each use their own mean weights, so they do not add up exactly.":
  "Captures, débarquements et rejets ont chacun leurs propres poids moyens, de sorte que la somme n'est pas exacte."
"† Out of reach even with no catch: {}.": "† Hors d'atteinte, même sans aucune capture : {}."
"† Out of reach even with no directed fishing: {}.": "† Hors d'atteinte, même sans pêche ciblée : {}."
"† Not reached even at F = {}: {}.": "† Non atteint, même avec F = {} : {}."
"What each of Mesnil's three management criteria would allow, taken alone.":
  "Ce que permettrait chacun des trois critères de gestion de Mesnil, pris isolément."
"Weights are in tonnes.": "Les poids sont en tonnes."
"Criterion": "Critère"
"Target": "Objectif"
"Catch {}": "Captures {}"
"Biomass {}": "Biomasse {}"
"Long-term yield": "Production à long terme"
"Spawning biomass": "Biomasse féconde"
"Total biomass": "Biomasse totale"
"Past advice, TACs and catches, in tonnes, and this advice.":
  "Avis, TAC et captures passés, en tonnes, et présent avis."
"Year": "Année"
"Advised catch": "Captures recommandées"
"Official catch": "Captures officielles"
"Assessed catch": "Captures de l'évaluation"
"Reference points.": "Points de référence."
"F is the mean over {}.": "F est la moyenne sur {}."
"Point": "Point"
"Technical basis": "Base technique"
"Data and method.": "Données et méthode."
"Item": "Élément"
"Description": "Description"
"Method": "Méthode"
"Catch data": "Données de captures"
"Numbers at age, {}, ages {} to {}": "Effectifs aux âges, {}, âges {} à {}"
"Included": "Inclus"
"None in the data": "Aucun dans les données"
"Indices": "Indices"
"None": "Aucun"
"Summary of the assessment.": "Résumé de l'évaluation."
"Recruits (age {}) are in thousands and weights in tonnes; F is the mean over {}.":
  "Les recrues (âge {}) sont en milliers et les poids en tonnes ; F est la moyenne sur {}."
"*{} rests on the forecast's assumptions.": "*{} repose sur les hypothèses de la prévision."
"Recruits": "Recrues"
"The advice for {} was zero catch.": "L'avis pour {} était de zéro capture."
"The advice is the same as the {} tonnes for {}.": "L'avis est identique à celui pour {1}, soit {0} tonnes."
"The advice is {}% higher than the {} tonnes for {}.":
  "L'avis est supérieur de {} % aux {} tonnes recommandées pour {}."
"The advice is {}% lower than the {} tonnes for {}.": "L'avis est inférieur de {} % aux {} tonnes recommandées pour {}."
"The largest cause is {stage}, at {} tonnes.": "L'effet le plus important vient de {} : {} tonnes."
"{lacking}":
  "TAC": "TAC"
  "advice": "avis"
  "TAC or advice": "TAC ni avis"
"{stage}":
  "a newer yearclass": "la nouvelle version de yearclass"
  "revised data": "la révision des données"
  "the new year": "l'ajout d'une année"
  "assessment settings": "les paramètres de l'évaluation"
  "forecast assumptions": "les hypothèses de la prévision"
  "reference points": "les points de référence"
  "the advice rule": "la règle d'avis"
  "other causes": "causes diverses"

# The fit's description: steps/tuning/
"{}, converged in {iterations}": "{}, convergence en {}"
"{}, not converged after {iterations}": "{}, sans convergence après {}"
"{iterations}":
  "0 iterations": "0 itération"
  "1 iteration": "1 itération"
  "{} iterations": "{} itérations"

"XSA": "XSA"
"ADAPT": "ADAPT"
"Mean exploitation pattern": "Diagramme d'exploitation moyen"
"F regressed on effort": "Régression de F sur l'effort"
"Biomass against catch rates": "Calibration de la biomasse par les CPUE"
"Survey calibration": "Calibration par les campagnes"
"Cohort analysis without tuning": "Analyse de cohortes sans calibration"
"Numbers and F from {model}": "Effectifs et F issus {}"
"{} on 1 fleet": "{} avec 1 flottille"
"{} on {} fleets": "{} avec {} flottilles"

# Bases of the reference points: steps/reference_points/
"Lowest SSB of the assessment ({})": "SSB la plus faible de l'évaluation ({})"
"Lowest SSB that gave a year class among the largest quarter ({})":
  "SSB la plus faible ayant produit une cohorte du quart le plus abondant ({})"
"Breakpoint of the segmented regression": "Point de rupture de la régression segmentée"
"{} × exp({} × {})": "{} × exp({} × {})"
"{} × exp({} × {}), the bootstrap's error of log {}":
  "{} × exp({} × {}), avec l'erreur type de log {} issue du bootstrap"
"F that leaves SSB below Blim in half the years of the long-term simulation":
  "F qui laisse la SSB sous Blim une année sur deux dans la simulation à long terme"
"F that leaves SSB below Blim in 5% of the simulated years, with advice error and the MSY rule's trigger":
  "F qui laisse la SSB sous Blim dans 5 % des années simulées, avec l'erreur d'avis et le seuil de déclenchement de la
  règle RMD"
"F that holds SSB at Blim, under a segmented regression that breaks there":
  "F qui maintient la SSB à Blim, selon une régression segmentée dont Blim est le point de rupture"
"F of the highest median {} in the long-term simulation":
  "F qui maximise la médiane de {} dans la simulation à long terme"
"Lowest F that gives 95% of that highest yield": "F le plus faible donnant 95 % de cette production maximale"
"Highest F that gives 95% of that highest yield": "F le plus élevé donnant 95 % de cette production maximale"
"F of the highest equilibrium yield with the {curve} curve":
  "F qui maximise la production à l'équilibre avec la courbe {}"
"{}, since the long-term simulation gives a higher F ({})":
  "{}, car la simulation à long terme donne un F plus élevé ({})"
"{}, since the F of the highest equilibrium yield with the {curve} curve is higher":
  "{}, car le F qui maximise la production à l'équilibre avec la courbe {} est plus élevé"
"{}, since {} is higher": "{}, car {} est plus élevé"
"{}, as a proxy": "{}, comme approximation"
"95% of the equilibrium yield at Fmsy": "95 % de la production à l'équilibre à Fmsy"
"95% of the yield per recruit at Fmsy": "95 % du rendement par recrue à Fmsy"
"Fmsy, since it is not known to lie at a peak of yield":
  "Fmsy, car rien n'établit qu'il correspond à un maximum de production"
"Fmsy, since yield does not fall off": "Fmsy, car la production ne décroît pas"

# Warnings and assumptions: the advice
"With the advised catch, SSB in {} is below Blim with a probability of {}%; the usual limit is {}%.":
  "Avec les captures recommandées, la probabilité que la SSB soit inférieure à Blim en {} est de {} % ; la limite
  usuelle est de {} %."
"With zero catch, SSB in {} is below Blim with a probability of {}%; the usual limit is {}%.":
  "Avec des captures nulles, la probabilité que la SSB soit inférieure à Blim en {} est de {} % ; la limite usuelle est
  de {} %."
"In {} of the simulated futures, the stock is too small to give the advised catch at all.":
  "Dans {} des trajectoires simulées, le stock est trop faible pour fournir les captures recommandées."
"The advised F, {}, is above {}, {}.": "Le F recommandé ({}) est supérieur à {} ({})."
"The plan's trigger, {} t, is below Blim, {} t.":
  "Le seuil de déclenchement du plan ({}\_t) est inférieur à Blim ({}\_t)."
"Check that it is in tonnes.": "Vérifier que cette valeur est en tonnes."
"The advised catch is {} times the catch of {}.": "Les captures recommandées valent {} fois celles de {}."
"Check the assessment's last years and the reference points before acting on it.":
  "Vérifier les dernières années de l'évaluation et les points de référence avant toute décision."
"{}% of the advised catch comes from year classes whose size is assumed.":
  "{} % des captures recommandées proviennent de cohortes dont l'effectif est supposé."
"The catch assumed for {} is the TAC of {}.": "Les captures supposées pour {} sont égales au TAC de {}."
"Check that it is not left from last year's settings.":
  "Vérifier qu'il ne s'agit pas d'un reste de la configuration de l'an dernier."
"The forecast assumes {} t of {} in {}, though the TAC is {} t.":
  "La prévision suppose {}\_t de {:bare} en {}, alors que le TAC est de {}\_t."
"If a rule leaves SSB below Blim in {}, F is lowered until it does not, to zero if need be.":
  "Si une règle laisse la SSB sous Blim en {}, F est abaissé jusqu'à ce que ce ne soit plus le cas, au besoin jusqu'à
  zéro."
"If a rule leaves SSB below Blim in {}, F is not lowered further.":
  "Si une règle laisse la SSB sous Blim en {}, F n'est pas abaissé davantage."

# Warnings and assumptions: the history of advice, and the previous archive
"The history has no {lacking} for {}, so the scenarios are not compared with it.":
  "L'historique ne contient aucun {} pour {} ; les scénarios n'y sont donc pas comparés."
"The history's figures for {} are not used, since this advice is for {}.":
  "Les chiffres de l'historique pour {} ne sont pas utilisés, car le présent avis porte sur {}."
"The history's figures are far from the stock's mean catch of {} t.":
  "Les chiffres de l'historique sont très éloignés des captures moyennes du stock, soit {}\_t."
"Check that they are in tonnes.": "Vérifier qu'ils sont en tonnes."
"{file}: only advice, TAC and catch are read, and not {text} or {text}.":
  "{} : seuls l'avis, le TAC et les captures sont lus, et non {} ni {}."
"{file}: only advice, TAC and catch are read, and not {text}.":
  "{} : seuls l'avis, le TAC et les captures sont lus, et non {}."
"{file}: a negative {text} is read as not known.": "{} : une valeur négative de « {} » est lue comme inconnue."
"Mean F was over {}, and is now over {}.": "Le F moyen portait sur {}, et porte désormais sur {}."
"Check that the F reference points refer to these.": "Vérifiez que les points de référence en F se rapportent à ces âges."
"The previous archive is of the stock {text}.": "L'archive précédente concerne le stock {}."
"Check that it is the same stock.": "Vérifier qu'il s'agit du même stock."
"The previous archive has the advice for {}, not {}.": "L'archive précédente contient l'avis pour {}, et non pour {}."
"Is there a later one?": "En existe-t-il une plus récente ?"
"The history gives the advice for {} as {} t, but the previous archive has {} t.":
  "L'avis pour {} est de {}\_t selon l'historique, mais de {}\_t selon l'archive précédente."
"The scenarios use the first, and the reasons for the change the second.":
  "Les scénarios utilisent la première valeur, et l'explication du changement la seconde."

# Warnings and assumptions: reference points and the long-term simulation
"SSB was at its lowest in {}, so this Blim falls with the stock and does not protect it.":
  "La SSB a atteint son minimum en {} ; ce Blim baisse donc avec le stock et ne le protège pas."
"No Flim is derived, since no F from 0 to {} holds SSB at Blim.":
  "Flim n'est pas calculé, car aucun F entre 0 et {} ne maintient la SSB à Blim."
"No Flim is derived, since the stock-recruit pairs are too few.":
  "Flim n'est pas calculé, car les couples stock-recrutement sont trop peu nombreux."
"The reference points are provisional: {provisional}.": "Les points de référence sont provisoires : {}."
"Other points follow from these.": "D'autres points en découlent."
"Give the agreed values.": "Indiquer les valeurs adoptées."
"A reference point of {} t is far from every SSB of the assessment ({} to {} t).":
  "Un point de référence de {}\_t est très éloigné de toutes les SSB de l'évaluation (de {} à {}\_t)."
"{}, {}, is above {}, {}.": "{} ({}) est supérieur à {} ({})."
"By the {curve} curve, the stock cannot replace itself above F = {}, yet {} is {}.":
  "Selon la courbe {}, le stock ne peut pas se renouveler au-delà de F = {} ; or {} vaut {}."
"By the {curve} curve, the stock cannot replace itself above F = {}, yet {} is {} and {} is {}.":
  "Selon la courbe {}, le stock ne peut pas se renouveler au-delà de F = {} ; or {} vaut {} et {} vaut {}."
"The long-term simulation draws biology and selectivity from {}.":
  "La simulation à long terme tire les paramètres biologiques et la sélectivité parmi ceux de {}."
"Its advice error has a CV of {} and an autocorrelation of {}.":
  "L'erreur d'avis y a un CV de {} et une autocorrélation de {}."
"Of {} resamples of the stock-recruit pairs, the best curve was {best}.":
  "Sur {} rééchantillonnages des couples stock-recrutement, la meilleure courbe était {}."
"The trial of collapse uses the {curve} curve.": "La simulation d'effondrement utilise la courbe {}."
"The trial of collapse uses a segmented curve that breaks at the lowest SSB.":
  "La simulation d'effondrement utilise une courbe segmentée dont le point de rupture est la SSB la plus faible."
"The standard deviation of log recruitment is {} at any SSB, as given.":
  "L'écart type du logarithme du recrutement est de {} quelle que soit la SSB, selon la configuration."
"The standard deviation of log recruitment is {} at any SSB, by maximum likelihood.":
  "L'écart type du logarithme du recrutement est de {} quelle que soit la SSB, par maximum de vraisemblance."
"The standard deviation of log recruitment is {} + {} t / SSB, as given.":
  "L'écart type du logarithme du recrutement est de {} + {}\_t / SSB, selon la configuration."
"The standard deviation of log recruitment is {} + {} t / SSB, by maximum likelihood.":
  "L'écart type du logarithme du recrutement est de {} + {}\_t / SSB, par maximum de vraisemblance."
"{provisional}":
  "Blim is the lowest SSB of the assessment": "Blim est la SSB la plus faible de l'évaluation"
  "{} stands in for Fmsy, since {unsimulated}": "{} tient lieu de Fmsy, car {}"
  "{provisional}; {provisional}": "{} ; {}"
"{unsimulated}":
  "the long-term simulation is turned off": "la simulation à long terme est désactivée"
  "the long-term simulation cannot end the last age as equilibrium.last_age does":
    "la simulation à long terme ne peut pas traiter le dernier âge comme le fait equilibrium.last_age"
  "the long-term simulation needs {} stock-recruit pairs with SSB that varies, and has {}":
    "la simulation à long terme demande {} couples stock-recrutement avec une SSB variable, et en a {}"
  "recruitment shows no limit over the observed SSB in {}% of the resampled curves":
    "le recrutement ne plafonne pas sur la gamme des SSB observées dans {} % des courbes rééchantillonnées"
  "SSB is below Blim in over 5% of the simulated years, however low F is":
    "la SSB est inférieure à Blim dans plus de 5 % des années simulées, si faible que soit F"
  "the simulated yield has no clear peak for F up to {}": "la production simulée n'a pas de maximum net jusqu'à F = {}"
"{best}":
  "{curve} in {}%": "la courbe {} dans {} % des cas"
  "{best}, {best}": "{}, {}"
  "{best} and {best}": "{} et {}"

# Warnings and assumptions: risk, strategies, sensitivity and the hindcast
"Risk comes from {} futures (seed {}).": "Le risque est calculé sur {} trajectoires simulées (graine {})."
"Each starts from one of the bootstrap's stocks, and resamples past recruitment about the forecast's.":
  "Chacune part de l'un des stocks du bootstrap et rééchantillonne les écarts de recrutement passés autour du
  recrutement prévu."
"Each resamples past recruitment about the forecast's.":
  "Chacune rééchantillonne les écarts de recrutement passés autour du recrutement prévu."
"It then takes the scenario's catch in tonnes, at whatever F that needs.":
  "Elle prélève ensuite le tonnage du scénario, quel que soit le F nécessaire."
"The probabilities of SSB below Blim allow for future recruitment only.":
  "Les probabilités que la SSB soit inférieure à Blim ne tiennent compte que du recrutement futur."
"They leave out the error of the assessment, so the real uncertainty is greater.":
  "Elles ignorent l'erreur d'évaluation ; l'incertitude réelle est donc plus grande."
"{} of {} replicates cannot deliver the interim catch, so their F is held at its limit.":
  "Dans {} des {} trajectoires simulées, les captures de l'année intermédiaire ne peuvent pas être réalisées ; F y est
  donc maintenu à sa limite."
"In the medium-term simulation, recruitment starts as in the forecast.":
  "Dans la simulation à moyen terme, le recrutement est d'abord celui de la prévision."
"From {} on it follows resampled stock-recruit curves.":
  "À partir de {}, il suit des courbes stock-recrutement rééchantillonnées."
"It never falls with SSB.": "Il ne diminue jamais avec la SSB."
"Under {rule}, the risk of SSB below Blim reaches {}% in the worst year of {}; the usual limit is {}%.":
  "Avec {}, le risque que la SSB soit inférieure à Blim atteint {} % la pire année de la période {} ; la limite usuelle
  est de {} %."
"Of {} sensitivity runs, {} did not converge.": "Analyses de sensibilité n'ayant pas convergé : {1} sur {0}."
"Of {} sensitivity run, {} did not converge.": "Analyse de sensibilité n'ayant pas convergé : {1} sur {0}."
"Of {} hindcast runs, {} gave no result.": "Prévisions rétrospectives sans résultat : {1} sur {0}."
"Of {} hindcast run, {} gave no result.": "Prévision rétrospective sans résultat : {1} sur {0}."
"In the hindcast, the SSB forecast for the advice year was out by {}% on average, against today's estimates.":
  "Dans les prévisions rétrospectives, la SSB prévue pour l'année de l'avis s'écartait en moyenne de {} % des
  estimations actuelles."
"This forecast may be out in the same way.": "La présente prévision peut s'écarter de la même façon."

# Warnings and assumptions: the forecast
"The forecast uses the mean weights, maturity, M, landed share and F at age of {}.":
  "La prévision utilise les moyennes sur {} des poids, de la maturité, de M, de la part débarquée et des F aux âges."
"Recruitment in {} is {} thousand, from {recruits}.": "Le recrutement en {} est de {} milliers d'individus, d'après {}."
"Recruitment from the curve is its median, and follows each option's own SSB.":
  "Le recrutement tiré de la courbe en est la médiane et suit la SSB propre à chaque option."
"In the forecast, the {} thousand recruits of {} are replaced by {} thousand, from {recruits}.":
  "Dans la prévision, les {} milliers de recrues de {} sont remplacés par {} milliers, d'après {}."
"They keep the assessment's F.": "Ces recrues conservent le F de l'évaluation."
"The recruitment given for {} has no effect on the advice for {}.":
  "Le recrutement indiqué pour {} est sans effet sur l'avis pour {}."
"The settings override the assessment's recruitment in {}.":
  "La configuration remplace le recrutement estimé par l'évaluation en {}."
"Check that this is still meant, and not left from an earlier year.":
  "Vérifier que c'est toujours voulu, et non un reste d'une année antérieure."
"The recruitment given for {} is far outside that of the assessment ({} to {}).":
  "Le recrutement indiqué pour {} sort largement de la gamme de l'évaluation (de {} à {})."
"Check that it is in thousands.": "Vérifier qu'il est en milliers."
"{name}, age {}, is zero for the recruits of {}.": "L'indice {}, âge {}, est nul pour les recrues de {}."
"Half its lowest other value stands in, since zero has no log.":
  "Il est remplacé par la moitié de la plus faible de ses autres valeurs, car zéro n'a pas de logarithme."
"If it was not measured, leave its cell empty.": "S'il n'a pas été mesuré, laisser la cellule vide."
"{name}, age {}, is far outside its past range for the recruits of {}, so they are extrapolated.":
  "L'indice {}, âge {}, sort largement de sa gamme passée pour les recrues de {}, qui sont donc extrapolées."
"{name}, age {}, tells of no recruitment from {} on, so the mean is used throughout.":
  "L'indice {}, âge {}, ne renseigne sur aucun recrutement à partir de {} ; la moyenne est donc utilisée partout."
"Log recruitment is regressed on the log of {name}, age {}, over {}: the slope is {} and the correlation {}.":
  "La régression du logarithme du recrutement sur celui de l'indice {}, âge {}, porte sur {} : la pente est de {} et la
  corrélation de {}."
"Status quo F at age is scaled to the mean F of {}.": "Les F aux âges du statu quo sont ramenés au F moyen de {}."
"The industrial by-catch of {gears} keeps its F in every option.":
  "Les prises accessoires de la pêche minotière ({}) conservent leur F dans toutes les options."
"It is taken out of the landings, and has the mean weights of the catch.":
  "Elles sont déduites des débarquements et ont les poids moyens des captures."
"At {} the by-catch exceeds the landings, so the rest of it is taken out of the discards.":
  "À {}, les prises accessoires dépassent les débarquements ; le reste est donc déduit des rejets."
"Check that the landings include it.": "Vérifier que les débarquements les incluent."
"The smaller mesh of {gears} multiplies its F by up to {} at {}, where today's catches say little.":
  "La réduction du maillage de {} multiplie son F par un facteur allant jusqu'à {} à {}, où les captures actuelles sont
  peu informatives."
"From {} the pattern of fishing changes: {changes}.": "À partir de {}, le diagramme d'exploitation change : {}."
"Every option, and the advice, holds only if that happens.":
  "Toutes les options, ainsi que l'avis, ne valent que si ce changement a lieu."
"The F reference points refer to the old pattern.": "Les points de référence en F se rapportent à l'ancien diagramme."
"In {} the stock is fished at status quo F, {}.": "En {}, le stock est exploité au F de statu quo, soit {}."
"The settings give {} a catch of {} t and F = {}, against {} at status quo.":
  "La configuration donne pour {} des captures de {}\_t et F = {}, contre {} au statu quo."
"The stock is fished before it spawns, so SSB in {} depends on that year's F.":
  "Le stock est pêché avant la ponte ; la SSB en {} dépend donc du F de cette année-là."
"It is taken as status quo, {}, in every option.": "Ce F est fixé au statu quo, soit {}, dans toutes les options."
"A mean over {} years was asked for, but there are only {} years.":
  "Une moyenne sur {} ans a été demandée, mais il n'y a que {} années."
"A mean over {} years was asked for, but there are only 1 year.":
  "Une moyenne sur {} ans a été demandée, mais il n'y a qu'une année."
"Years without a catch at {} are left out of the means of catch weight and landed share.":
  "Les années sans captures à {} sont exclues des moyennes du poids dans les captures et de la part débarquée."
"{recruits}":
  "the geometric mean of {}": "la moyenne géométrique de {}"
  "the arithmetic mean of {}": "la moyenne arithmétique de {}"
  "the median of {}": "la médiane de {}"
  "the {curve} curve": "la courbe {}"
  "the {curve} curve of {}": "la courbe {} ajustée sur {}"
  "the settings": "la configuration"
  "the index {name}": "l'indice {}"
"{changes}":
  "for {gears}, its F is multiplied by {}": "pour {}, F est multiplié par {}"
  "for {gears}, its mesh goes from {} to {} mm": "pour {}, le maillage passe de {} à {}\_mm"
  "for {gears}, its F is multiplied by {} and its mesh goes from {} to {} mm":
    "pour {}, F est multiplié par {} et le maillage passe de {} à {}\_mm"
  "{changes}; {changes}": "{} ; {}"

# Warnings and assumptions: gears
"No catch is given for {gears} in {}, so there is no F either.":
  "Aucune capture n'est fournie pour {} en {} ; le F correspondant est donc nul."
"{gears} take up to {}% of the catch of {} at {}.": "La part de {} atteint {} % des captures de {} à {}."
"Their shares are scaled down to 100%.": "Le total des parts est ramené à 100 %."
"F is split by each gear's share of the catch at age in {}.":
  "F est réparti selon la part de chaque engin dans les captures aux âges en {}."
"In numbers, {shares}.": "En nombre, les parts sont de {}."
"The tuning fleet {name} is used as a gear, with {}% of the catch, but has no varying effort, as a survey has none.":
  "La flottille de calibration {} est utilisée comme engin, avec {} % des captures, mais son effort ne varie pas, comme
  celui d'une campagne."
"The tuning fleet {name} is used as a gear, with {}% of the catch, but takes next to nothing.":
  "La flottille de calibration {} est utilisée comme engin, avec {} % des captures, mais ne capture presque rien."
"Check that its values are catches, in the unit of the catch at age.":
  "Vérifier que ses valeurs sont des captures, dans l'unité des captures aux âges."
"The catch by gear has nothing for {name} in {}, so it is taken not to have fished.":
  "Les captures par engin ne contiennent rien pour {} en {} ; cet engin est donc supposé ne pas avoir pêché."
"Give its catches, or zeros.": "Indiquer ses captures, ou des zéros."
"At {}, {name} takes its share of the nearest age.": "À {}, la part de {} est celle de l'âge le plus proche."
"{gears}":
  "all": "l'ensemble des engins"
  "Other gears": "les autres engins"
  "{names}": "{}"
"{shares}":
  "{gears} takes {}%": "{1} % pour {0}"
  "{shares}, {shares}": "{}, {}"
  "{shares} and {shares}": "{} et {}"

# Warnings and assumptions: the equilibrium and the stock-recruit curves
"Yield per recruit has no maximum for F up to {}, so there is no Fmax.":
  "Le rendement par recrue n'a pas de maximum jusqu'à F = {} ; il n'y a donc pas de Fmax."
"Fmax is a local peak: yield per recruit is higher still at F = {}.":
  "Fmax est un maximum local : le rendement par recrue est encore plus élevé à F = {}."
"A change of mesh leaves the mean weight and the landed share of each age as they are.":
  "Un changement de maillage ne modifie ni le poids moyen ni la part débarquée à chaque âge."
"Fishing starts before the growth curve's t0, so Beverton and Holt's model is left out.":
  "La pêche commence avant le t0 de la courbe de croissance ; le modèle de Beverton et Holt est donc omis."
"The stock weights determine no growth curve, so Beverton and Holt's model is left out.":
  "Les poids dans le stock ne déterminent aucune courbe de croissance ; le modèle de Beverton et Holt est donc omis."
"Recruits are split into {components} for their own curves.":
  "Les recrues sont réparties en composantes ayant chacune leurs courbes : {}."
"The advice uses the stock as a whole.": "L'avis porte sur le stock dans son ensemble."
"Per-recruit results use the mean biology and selectivity of {}.":
  "Les résultats par recrue utilisent les paramètres biologiques et la sélectivité moyens de {}."
"F0.1 and Fmax refer to the {}.": "F0.1 et Fmax se rapportent à {}."
"In the equilibrium, age {} {ending}.": "À l'équilibre, l'âge {} {}."
"In the forecast it {ending}.": "Dans la prévision, il {}."
"The stock-recruit curves leave out {}.": "Les courbes stock-recrutement excluent {}."
"To take in each new year, end the range with null.": "Pour intégrer chaque nouvelle année, terminer la plage par null."
"Stock-recruit curves pair the recruits of {} with the SSB of the same year.":
  "Les courbes stock-recrutement associent les recrues de {} à la SSB de la même année."
"Stock-recruit curves pair the recruits of {} with the SSB of 1 year before.":
  "Les courbes stock-recrutement associent les recrues de {} à la SSB de l'année précédente."
"Stock-recruit curves pair the recruits of {} with the SSB of {} years before.":
  "Les courbes stock-recrutement associent les recrues de {} à la SSB {} ans plus tôt."
"No stock-recruit curve is fitted: that takes {} pairs, with SSB that varies.":
  "Aucune courbe stock-recrutement n'est ajustée : il faut pour cela {} couples, avec une SSB variable."
"The {curve} curve is used although it is degenerate: {degeneracy}.":
  "La courbe {} est utilisée bien qu'elle soit dégénérée : {}."
"The {curve} curve is used, but describes the recruitment of {} no better than a constant.":
  "La courbe {} est utilisée, mais ne décrit pas mieux qu'une constante le recrutement de {}."
"{components}":
  "{components} and {components}": "{} et {}"
  "{components}, {components}": "{}, {}"
  "{text} {}%": "{} ({} %)"
"{ending}":
  "is a plus group": "est un groupe plus"
  "is fished until it dies out, and spawns once": "est pêché jusqu'à extinction et ne se reproduit qu'une fois"
  "is fished for one year": "est pêché pendant un an"
"{degeneracy}":
  "it is a straight line over the observed SSB, and sets no limit to recruitment":
    "c'est une droite sur la gamme des SSB observées, qui ne fixe aucune limite au recrutement"
  "it is flat over the observed SSB, so its slope at low SSB is not determined":
    "elle est plate sur la gamme des SSB observées, de sorte que sa pente aux faibles SSB est indéterminée"
  "its b is negative, so recruitment rises without limit":
    "son paramètre b est négatif, de sorte que le recrutement croît sans limite"
  "any depensation lies below the observed SSB": "une éventuelle dépensation se situe en deçà des SSB observées"
  "its a and c cannot be told apart": "ses paramètres a et c ne peuvent pas être estimés séparément"

# Warnings and assumptions: the bootstrap and the diagnostics
"The assessment has no confidence intervals, since the bootstrap is turned off.":
  "L'évaluation n'a pas d'intervalles de confiance, car le bootstrap est désactivé."
"The assessment has no confidence intervals, since its own fit did not converge.":
  "L'évaluation n'a pas d'intervalles de confiance, car son propre ajustement n'a pas convergé."
"The assessment has no confidence intervals, since the method {method} has no residuals to resample.":
  "L'évaluation n'a pas d'intervalles de confiance, car la méthode {} n'a pas de résidus à rééchantillonner."
"The assessment has no confidence intervals, since {} of {} bootstrap refits did not converge.":
  "L'évaluation n'a pas d'intervalles de confiance, car la convergence a échoué pour {} des {} réajustements du
  bootstrap."
"The 90% intervals come from {} refits to indices with resampled residuals (seed {}).":
  "Les intervalles à 90 % proviennent de {} réajustements à des indices dont les résidus sont rééchantillonnés (graine
  {})."
? "They take the catches, M and the method's assumptions as exact, so they understate the error, most of all in the
  converged years."
: "Ils tiennent pour exacts les captures, M et les hypothèses de la méthode ; ils sous-estiment donc l'erreur, surtout
  pour les années ayant convergé."
"{} of {} bootstrap refits ({}%) did not converge.":
  "La convergence a échoué pour {} des {} réajustements du bootstrap ({} %)."
"The intervals leave them out, and so may be too narrow.":
  "Les intervalles excluent ces cas et peuvent donc être trop étroits."
"In {}, the estimate of {estimates} lies outside its own bootstrap interval.":
  "En {}, l'estimation {} sort de son propre intervalle de bootstrap."
"The fit is biased, as strong shrinkage or a pattern in the residuals can make it.":
  "L'ajustement est biaisé, ce qui peut venir d'un fort rappel vers la moyenne (shrinkage) ou d'une structure dans les
  résidus."
"The tuning takes catchability as constant, but it drifts by year: {drifts}.":
  "La calibration suppose la capturabilité constante, mais celle-ci dérive : {}."
"A rise makes the recent stock look larger than it is, and a fall smaller.":
  "Une hausse conduit à surestimer le stock récent, une baisse à le sous-estimer."
"Of {} retrospective runs, {} gave no result.": "Ajustements rétrospectifs sans résultat : {1} sur {0}."
"Of {} retrospective run, {} gave no result.": "Ajustement rétrospectif sans résultat : {1} sur {0}."
"Mohn's rho is the mean of peel {} only.": "Le rho de Mohn ne repose que sur l'ajustement rétrospectif {}."
"Mohn's rho is the mean of peels {} only.": "Le rho de Mohn n'est la moyenne que des ajustements rétrospectifs {}."
"There is no Mohn's rho.": "Le rho de Mohn n'est pas calculé."
"Mohn's rho is {} for {quantity}, outside {} to {}.": "Le rho de Mohn est de {} pour {}, hors de la plage de {} à {}."
"Mohn's rho is {} for {quantity} and {} for {quantity}, outside {} to {}.":
  "Le rho de Mohn est de {} pour {} et de {} pour {}, hors de la plage de {} à {}."
"Earlier assessments would have put the last SSB too high, and this one may too.":
  "Les évaluations antérieures auraient surestimé la SSB de leur dernière année, et celle-ci peut faire de même."
"Earlier assessments would have put the last SSB too low, and this one may too.":
  "Les évaluations antérieures auraient sous-estimé la SSB de leur dernière année, et celle-ci peut faire de même."
"The assessment depends on single fleets.": "L'évaluation dépend de certaines flottilles prises isolément."
"SSB in {} is {} t, but {others}.": "La SSB en {} est de {}\_t, mais {}."
"The tuning methods disagree.": "Les méthodes de calibration ne concordent pas."
"SSB in {} is {} t by {method}, but {others}.": "La SSB en {} est de {}\_t avec {}, mais {}."
"For {}, XSA puts F at age {} at {} times that of {}, where the other methods assume {}.":
  "Pour {}, XSA estime F à l'âge {} à {} fois celui de {}, alors que les autres méthodes supposent un rapport de {}."
"That F sets the number of old fish, and so moves both SSB and the per-recruit reference points.":
  "Ce F détermine l'effectif des poissons âgés et influe donc à la fois sur la SSB et sur les points de référence par
  recrue."
"1 diagnostic refit did not converge: {refits}.": "1 réajustement de diagnostic n'a pas convergé : {}."
"{} diagnostic refits did not converge: {refits}.": "{} réajustements de diagnostic n'ont pas convergé : {}."
"{drifts}":
  "{name}, {}%": "{}, {} % par an"
  "{drifts}; {drifts}": "{} ; {}"
"{others}":
  "{} t without {name}": "de {}\_t sans {}"
  "{} t by {method}": "de {}\_t avec {}"
  "{others}, {others}": "{}, {}"
  "{others} and {others}": "{} et {}"
"{refits}":
  "peel {}": "l'ajustement rétrospectif {}"
  "the run without {name}": "l'ajustement sans {}"
  "the method {method}": "la méthode {}"
  "{refits}, {refits}": "{}, {}"
  "{refits} and {refits}": "{} et {}"

# Warnings and assumptions: the cohort analysis
"The untuned cohort analysis uses the exact catch equation and a terminal F {origin}.":
  "L'analyse de cohortes non calibrée utilise l'équation exacte des captures et un F terminal {}."
"The untuned cohort analysis uses Pope's approximation and a terminal F {origin}.":
  "L'analyse de cohortes non calibrée utilise l'approximation de Pope et un F terminal {}."
"{analysis} uses Pope's approximation beyond its range (F up to {}, M up to {}) at {}.":
  "{} utilise l'approximation de Pope hors de son domaine de validité (F jusqu'à {}, M jusqu'à {}) à {}."
"Catches recomputed with the exact equation differ from the data by up to {}%.":
  "L'écart entre les captures recalculées avec l'équation exacte et les données atteint {} %."
"Where {file} gives only one, the plus group and the age below share their F.":
  "Lorsque {} ne donne qu'une valeur, le groupe plus et l'âge précédent ont le même F."
"{file} is not used: terminal F needs both an FO and an FN file.":
  "{} n'est pas utilisé : le F terminal demande à la fois un fichier FO et un fichier FN."
"{file}: no terminal F for {}.": "{} : pas de F terminal pour {}."
"Give every age in {}, and age {} in every year.": "Indiquer tous les âges en {}, et l'âge {} pour toutes les années."
"{file}: terminal F is out of range for {}.": "{} : le F terminal est hors limites pour {}."
"Give values above 0 and up to {}.": "Indiquer des valeurs supérieures à 0 et au plus égales à {}."
"{file}: {rows}, so the rows cannot be dated.": "{} : {} ; les lignes ne peuvent donc pas être datées."
"Correct the header, or add the missing rows.": "Corriger l'en-tête ou ajouter les lignes manquantes."
"Correct the header, or remove the stray rows.": "Corriger l'en-tête ou supprimer les lignes en trop."
"Until then these files are not used.": "D'ici là, ces fichiers ne sont pas utilisés."
"Until then this file of terminal F is not used.": "D'ici là, ce fichier de F terminaux n'est pas utilisé."
"{origin}":
  "of {}": "de {}"
  "from an exploitation rate of {}": "déduit d'un taux d'exploitation de {}"
  "from the FO and FN files": "tiré des fichiers FO et FN"
  "from {file}": "tiré de {}"
"{analysis}":
  "XSA": "XSA"
  "The tuning": "La calibration"
  "The untuned cohort analysis": "L'analyse de cohortes non calibrée"

# Warnings and assumptions: the tuning
"The results of {model} are only compared with the assessment, which is by {method}.":
  "Les résultats {} sont seulement comparés à l'évaluation, qui utilise la méthode {}."
"To base the advice on them, set the method to external.":
  "Pour fonder l'avis sur ces résultats, choisir la méthode external."
"The tuning ({method}) did not converge.": "La calibration ({}) n'a pas convergé."
"It stopped after {iterations}, with mean F in {} at {} and F at age up to {}.":
  "Elle s'est arrêtée après {}, avec un F moyen en {} de {} et des F aux âges allant jusqu'à {}."
"Its results depend on where it stopped.": "Ses résultats dépendent du point où elle s'est arrêtée."
"F at age {} is the terminal F that was given.": "F à l'âge {} est le F terminal fourni."
"In each year, F at age {} is the F of {}.": "Chaque année, F à l'âge {} est égal au F de {}."
"In each year, F at age {} is the mean F of {}.": "Chaque année, F à l'âge {} est égal au F moyen de {}."
"In each year, F at age {} is {} times the F of {}.": "Chaque année, F à l'âge {} vaut {} fois le F de {}."
"In each year, F at age {} is {} times the mean F of {}.": "Chaque année, F à l'âge {} vaut {} fois le F moyen de {}."
"The years up to {} are taken as converged, but no year class meets an F of {} in its life.":
  "Les années jusqu'à {} sont supposées avoir convergé, mais aucune cohorte ne subit un F cumulé de {} au cours de sa
  vie."
"The whole assessment therefore rests on the F assumed at age {}.":
  "Toute l'évaluation repose donc sur le F supposé à l'âge {}."
"The years up to {} count as converged, in that the last year's F hardly affects them.":
  "Les années jusqu'à {} sont considérées comme ayant convergé, en ce sens que le F de la dernière année n'a guère
  d'effet sur elles."
"Mean F sums to {} from {} to the year before the last.":
  "Le F moyen cumulé de {1} à l'avant-dernière année est de {0}."
"Mean F sums to {} from {} to the year before the last, and {} is needed.":
  "Le F moyen cumulé de {1} à l'avant-dernière année est de {0}, alors qu'il faudrait {2}."
"Their older ages still depend on F at age {}.": "Les âges élevés de ces années dépendent encore du F à l'âge {}."
"The years up to {} are taken as converged, but they still depend on the terminal F.":
  "Les années jusqu'à {} sont supposées avoir convergé, mais elles dépendent encore du F terminal."
"At {} in {}, F follows the mean exploitation pattern of {}.":
  "À {} en {}, F suit le diagramme d'exploitation moyen de {}."
? "The numbers there are the catch divided by that F, so a change of selectivity would pass for a change in those year
  classes."
: "Les effectifs y sont les captures divisées par ce F ; un changement de sélectivité passerait donc pour un changement
  d'abondance de ces cohortes."
"A fleet needs effort in {}, and a catch to weight it by, so these are not used: {names}.":
  "Une flottille doit avoir un effort en {} et des captures pour le pondérer ; ne sont donc pas utilisées : {}."
"The fleets whose effort is used took only {}% of the catch in {}, and may not stand for the rest.":
  "Les flottilles dont l'effort est utilisé n'ont réalisé que {} % des captures en {} et peuvent ne pas être
  représentatives des autres."
"The effort of {name} stands for that of the whole fishery.": "L'effort de {} représente celui de toute la pêcherie."
"The efforts of {names} are combined by Daan's index, which is 1 in {}, and raised to the whole catch.":
  "Les efforts de {} sont combinés par l'indice de Daan, qui vaut 1 en {}, et élevés aux captures totales."
"Mean F is {} × effort, as fitted over {}.": "Le F moyen vaut {} × effort, d'après l'ajustement sur {}."
"Mean F is {} + {} × effort, as fitted over {}.": "Le F moyen vaut {} + {} × effort, d'après l'ajustement sur {}."
"Catchability is taken not to have changed since.": "La capturabilité est supposée ne pas avoir changé depuis."
"Effort in {}, {}, is well outside that of the converged years ({} to {}), so its F is an extrapolation.":
  "L'effort en {} ({}) sort nettement de la gamme des années ayant convergé (de {} à {}) ; son F est donc une
  extrapolation."
"The tuning leaves out {names}.": "La calibration exclut {}."
"The method {method} does not use {names}.": "La méthode {} n'utilise pas {}."
"{name} has no ages, and is taken to follow {quantity}.":
  "L'indice {} n'est pas ventilé par âge et est supposé suivre {}."
"Index values outside the true ages of the catches are not used: {series}.":
  "Les valeurs d'indices hors des âges vrais des captures ne sont pas utilisées : {}."
"An index of zero has no logarithm, so 1 value had to be left out: {zeros}.":
  "Un indice nul n'ayant pas de logarithme, 1 valeur a dû être écartée : {}."
"An index of zero has no logarithm, so {} values had to be left out: {zeros}.":
  "Un indice nul n'ayant pas de logarithme, {} valeurs ont dû être écartées : {}."
"A series needs {needs}, so these are not used: {series}.": "Une série doit avoir {} ; ne sont donc pas utilisées : {}."
"A fleet needs {needs}, so these are not used: {names}.":
  "Une flottille doit avoir {} ; ne sont donc pas utilisées : {}."
"The assessment is not tuned to any abundance index.": "L'évaluation n'est calibrée sur aucun indice d'abondance."
"The recent stock size, and so the advice, follow directly from the terminal F that was given.":
  "La taille récente du stock, et donc l'avis, découlent directement du F terminal fourni."
"Numbers and F are those of {model}, from {path} and {path}.":
  "Les effectifs et les F sont ceux {}, tirés de {} et de {}."
"Its convergence is not checked here.": "La convergence de ce modèle n'est pas vérifiée ici."
"Weights, maturity and M come from the stock's own files.":
  "Les poids, la maturité et M proviennent des fichiers du stock."
"The external numbers and F imply catches that are typically {} times those observed, and the advice is on that scale.":
  "Les effectifs et les F externes impliquent des captures valant en général {} fois celles observées, et l'avis est à
  cette échelle."
"Check that the numbers are those of 1 January, each counted once, and that M is the model's.":
  "Vérifier que les effectifs sont ceux du 1er janvier, comptés une seule fois, et que M est celui du modèle."
"In {}, the external numbers and F imply catches from {} to {} times those observed.":
  "En {}, les effectifs et les F externes impliquent des captures valant de {} à {} fois celles observées."
"The forecast follows the model's scale.": "La prévision suit l'échelle du modèle."
"In {file}, {} are summed into the plus group, whose F is their mean weighted by numbers.":
  "Dans {}, {} sont réunis dans le groupe plus, dont le F est leur moyenne pondérée par les effectifs."
"{file} goes beyond the catches, and is not used for {}.":
  "{} couvre plus que les captures et n'est pas utilisé pour {}."
"The forecast starts from the survivors of {}.": "La prévision part des survivants de {}."
"At {}, their biomass differs by {}% from what {file} gives for {}.":
  "À {}, leur biomasse diffère de {} % de celle que donne {} pour {}."
"Each index is in proportion to what it measures, with a catchability that is constant over the years.":
  "Chaque indice est proportionnel à ce qu'il mesure, avec une capturabilité constante au fil des ans."
"It is weighted by the inverse of its variance, and counts as no more precise than a standard error of {}.":
  "Il est pondéré par l'inverse de sa variance, avec une erreur type d'au moins {}."
"All have the same weight.": "Tous ont le même poids."
? "The indices ask for fewer fish than were caught of the year classes of {}, so their index values are set aside, and
  their last F follows the exploitation pattern."
: "Pour les cohortes de {}, les indices impliquent moins de poissons qu'il n'en a été capturé ; leurs valeurs d'indices
  sont donc écartées et leur dernier F suit le diagramme d'exploitation."
"Check their catches and indices.": "Vérifier leurs captures et leurs indices."
"No index tells of {} in {}, so the level of F there is assumed to be that of earlier years.":
  "Aucun indice ne renseigne sur {} en {} ; le niveau de F y est donc supposé égal à celui des années antérieures."
"The exploitation pattern fixes the shape of F at age in {}, not its level.":
  "Le diagramme d'exploitation fixe la forme des F aux âges en {}, et non leur niveau."
"Mean F is assumed to be {}, and no data test this.":
  "Le F moyen est supposé égal à {}, sans qu'aucune donnée ne permette de le vérifier."
"Mean F is assumed to be that of the converged years, and no data test this.":
  "Le F moyen est supposé égal à celui des années ayant convergé, sans qu'aucune donnée ne permette de le vérifier."
"The recent stock size, and so the advice, follow from that assumption.":
  "La taille récente du stock, et donc l'avis, découlent de cette hypothèse."
"{model}":
  "another model": "d'un autre modèle"
  "{name}": "de {}"
"{zeros}":
  "{} in {name}": "{} dans {}"
  "{zeros}, {zeros}": "{}, {}"
  "{zeros} and {zeros}": "{} et {}"
"{needs}":
  "enough values in the years and ages that are tuned to give a variance":
    "assez de valeurs, sur les années et les âges calibrés, pour estimer une variance"
  "{} values in the years and ages that are tuned": "{} valeurs sur les années et les âges calibrés"
  "values in {} converged years and a later one":
    "des valeurs pour {} années ayant convergé et pour une année ultérieure"

# Warnings and assumptions: XSA
"{name} is a biomass index, which XSA cannot use.": "{} est un indice de biomasse, que XSA ne peut pas utiliser."
"The method adapt can.": "La méthode adapt le peut."
"Catchability is constant over the years, and the same at all ages from {}.":
  "La capturabilité est constante au fil des ans, et identique à tous les âges à partir de l'âge {}."
"At {} it depends on abundance.": "À {}, elle dépend de l'abondance."
"No index counts as more precise than a standard error of {}.":
  "L'erreur type retenue pour chaque indice est d'au moins {}."
? "Terminal F is shrunk, with a standard error of {}, towards the mean of the {earlier} before, or at age {} of the
  {younger} below."
: "Le F terminal est rappelé (shrinkage), avec une erreur type de {}, vers la moyenne {} ou, à l'âge {}, vers celle {}."
"Terminal F is not shrunk.": "Le F terminal n'est pas rappelé vers la moyenne (pas de shrinkage)."
"A year class that no index has seen takes the mean of the {earlier} before, or at age {} of the {younger} below.":
  "Une cohorte qu'aucun indice n'a observée reçoit la moyenne {} ou, à l'âge {}, celle {}."
"Survivors at {} are shrunk towards their mean.": "Les survivants à {} sont rappelés vers leur moyenne (shrinkage)."
"Indices are weighted by a taper of power {} over the last {} years; earlier values are not used.":
  "Les indices reçoivent une pondération décroissant avec l'ancienneté, de puissance {}, sur les {} dernières années ;
  les valeurs antérieures ne sont pas utilisées."
"The power model needs {} values that differ, so these series have constant catchability: {series}.":
  "Le modèle puissance demande {} valeurs distinctes ; ces séries ont donc une capturabilité constante : {}."
"Fleets without data at the plateau age start their plateau later: {series}.":
  "Pour les flottilles sans données à l'âge du plateau, celui-ci commence plus tard : {}."
"These indices fall as numbers rise, so their power model is meaningless: {series}.":
  "Ces indices diminuent quand les effectifs augmentent ; leur modèle puissance n'a donc pas de sens : {}."
"The year classes of {} end with a zero catch, and the indices alone would leave them no survivors.":
  "Les cohortes de {} se terminent par une capture nulle, et les indices seuls ne leur laisseraient aucun survivant."
"They are shrunk to mean F at their last age with a catch.":
  "Elles sont rappelées vers le F moyen (shrinkage) à leur dernier âge ayant des captures."
"At {} in {}, the survivors rest more on shrinkage to the mean than on any index.":
  "À {} en {}, l'estimation des survivants repose davantage sur le rappel vers la moyenne (shrinkage) que sur les
  indices."
"{earlier}":
  "1 year": "de l'année précédente"
  "{} years": "des {} années précédentes"
"{younger}":
  "1 age": "de l'âge précédent"
  "{} ages": "des {} âges précédents"

# Warnings: the plausibility of the estimates
"F is above {}, and up to {}, at {} in {}.": "F dépasse {} et atteint {} à {} en {}."
"Check the catches of those year classes.": "Vérifier les captures de ces cohortes."
"Mean F goes from {} to {} in {}, the least certain year.":
  "Le F moyen passe de {} à {} en {}, l'année la plus incertaine."
"Check that year's catches and indices.": "Vérifier les captures et les indices de cette année-là."
"SSB goes from {} to {} t in {}.": "La SSB passe de {} à {}\_t en {}."
"Check that year's data.": "Vérifier les données de cette année-là."
? "Neither an index nor a catch sizes the year classes of {}, so they are given the geometric mean numbers of the
  others."
: "Ni indice ni capture ne permet d'estimer les cohortes de {} ; elles reçoivent donc la moyenne géométrique des
  effectifs des autres."
"The catch at age {} is taken as each year class's catches until it died out.":
  "Les captures à l'âge {} sont considérées comme le cumul des captures de chaque cohorte jusqu'à son extinction."
"The forecast counts only one year's catch of that age and no older fish, so its catches are too low for their F.":
  "La prévision ne compte qu'une année de captures à cet âge et aucun poisson plus âgé ; ses captures sont donc trop
  faibles pour leur F."
"Recruitment in {}, {} thousand, is far outside the earlier range ({} to {}).":
  "Le recrutement en {}, soit {} milliers d'individus, sort largement de la gamme antérieure (de {} à {})."
"It rests on few data, and carries into the forecast.": "Il repose sur peu de données et se répercute sur la prévision."
? "Nothing was caught at {} in {}, so those year classes are sized from their last earlier catch, and the F assumed for
  that age."
: "Rien n'a été capturé à {} en {} ; ces cohortes sont donc estimées d'après leur dernière capture antérieure et le F
  supposé à l'âge correspondant."
"No index is used after {}, though the catches run to {}.":
  "Aucun indice n'est utilisé après {}, alors que les captures vont jusqu'en {}."
"No index reaches the ages of mean F, so the size of the fished stock is weakly determined and may be far out.":
  "Aucun indice ne couvre les âges du F moyen ; la taille du stock exploité est donc mal déterminée et peut être très
  inexacte."
"Some indices fit poorly, with a standard error of log residuals above {} (at worst {}): {series}.":
  "Certains indices sont mal ajustés, avec une erreur type des résidus logarithmiques supérieure à {} (au pire {}) :
  {}."
"No index follows the assessment well over the years that calibrate it: the best correlation is {}.":
  "Aucun indice ne suit bien l'évaluation sur ses années de calibration : la meilleure corrélation est de {}."
"The terminal F rests on a relation that the data do little to confirm.":
  "Le F terminal repose sur une relation que les données ne confirment guère."
"The plus group has no catch or no F in {}, so it holds the survivors of the year before (none, in the first year).":
  "Le groupe plus n'a pas de captures ou pas de F en {} ; il contient donc les survivants de l'année précédente (aucun
  la première année)."
"The plus group holds {} thousand fish in {}, though only {} thousand survived into it, and makes up {}% of SSB.":
  "Le groupe plus compte {} milliers de poissons en {}, alors que seuls {} milliers de survivants l'alimentent, et
  représente {} % de la SSB."
"Its numbers follow from its catch and the F of age {}: check both catches.":
  "Son effectif découle de ses captures et du F à l'âge {} : vérifier les captures de l'un et de l'autre."
"The plus group makes up {}% of SSB in {}.": "Le groupe plus représente {} % de la SSB en {}."
"Its numbers are not tuned: they follow from its catch and the F of age {}.":
  "Son effectif n'est pas calibré : il découle de ses captures et du F à l'âge {}."

# Warnings and assumptions: finding the files
"The stock's files are taken from {text}.": "Les fichiers du stock sont pris dans {}."
"Not read, since the name does not say what it holds: {files}.": "Non lu, car le nom n'indique pas le contenu : {}."
"{file} is not read, being neither in the index file nor under one of SAM's names.":
  "{} n'est pas lu, car il ne figure pas dans le fichier d'index et ne porte pas l'un des noms de SAM."
"The tuning fleets are taken from {files}.": "Les flottilles de calibration sont tirées de {}."
"Read as {input}: {files}.": "Lu pour {} : {}."
"{file}: {text} was skipped.": "{} : {} a été ignoré."
"A data file has two codes on line 2 and two years on line 3; a tuning file has one number above 100 on line 2.":
  "Un fichier de données comporte deux codes à la ligne 2 et deux années à la ligne 3 ; un fichier de calibration, un
  seul nombre supérieur à 100 à la ligne 2."
"{file}: type code {} is unknown, so this was skipped.":
  "{} : le code de type {} est inconnu ; ces données ont donc été ignorées."
"{files}: another assessment's estimates are not used.":
  "{} : les estimations d'une autre évaluation ne sont pas utilisées."
"{input}":
  "catch numbers": "les captures en nombre"
  "catch weights": "les poids dans les captures"
  "total catch": "les captures totales"
  "landings numbers": "les débarquements en nombre"
  "landings weights": "les poids dans les débarquements"
  "total landings": "les débarquements totaux"
  "discard numbers": "les rejets en nombre"
  "discard weights": "les poids dans les rejets"
  "total discards": "les rejets totaux"
  "landed share": "la part débarquée"
  "stock weights": "les poids dans le stock"
  "natural mortality": "la mortalité naturelle"
  "maturity": "la maturité"
  "share of F before spawning": "la part de F avant la ponte"
  "share of M before spawning": "la part de M avant la ponte"
  "F at the oldest age": "le F au dernier âge"
  "F in the last year": "le F de la dernière année"
  "tuning fleets": "les flottilles de calibration"
  "effort by gear": "l'effort par engin"
  "catch at age by gear": "les captures aux âges par engin"

# Warnings and assumptions: years, ages, units and life history
"The settings give the {input} of every year: {values}.": "La configuration fixe {} pour toutes les années : {}."
"The catches do not cover {}, so those values of {files} are not used.":
  "Les captures ne couvrent pas {} ; les valeurs correspondantes de {} ne sont donc pas utilisées."
"The assessment covers {}.": "L'évaluation porte sur {}."
"It leaves out {}.": "Elle exclut {}."
"It leaves out {}: catch numbers are missing in {}.": "Elle exclut {} : des captures en nombre manquent en {}."
"The catches of {} are in {file}, but are left out.": "Les captures de {} figurent dans {}, mais sont exclues."
"{file} has no catches for {}, so the data end in {}.":
  "{} ne contient pas de captures pour {} ; les données s'arrêtent donc en {}."
"There is no plus group: no fish is counted after age {}.":
  "Il n'y a pas de groupe plus : aucun poisson n'est compté après l'âge {}."
"Age {}, the oldest in the files, is marked there as a plus group.":
  "L'âge {}, le plus élevé des fichiers, y est désigné comme groupe plus."
"Age {}, the oldest in the files, is taken to be a plus group.":
  "L'âge {}, le plus élevé des fichiers, est considéré comme un groupe plus."
"Ages {} are summed into a plus group, with means weighted by catch numbers.":
  "Les âges {} sont réunis en un groupe plus, avec des moyennes pondérées par les captures en nombre."
"The files have zero catches at {} in {}.": "Les fichiers comportent des captures nulles à {} en {}."
"Mean F is taken over {}, with {}% of the catch weight in an average year.":
  "Le F moyen est calculé sur {}, soit {} % des captures en poids d'une année moyenne."
"Numbers are taken to be in {measure}, mean weights in {measure} and totals in {measure}.":
  "Les effectifs sont supposés exprimés en {}, les poids moyens en {} et les totaux en {}."
"No file gives the {input}, so it is taken as 0.": "Aucun fichier ne donne {}, qui est donc fixée à 0."
? "No file gives stock weights, so each is the mean of that year's catch weights at its age and the age before, as
  Mesnil does."
: "Aucun fichier ne donne les poids dans le stock ; chacun est donc la moyenne des poids dans les captures de l'année,
  au même âge et à l'âge précédent, comme chez Mesnil."
? "{file}: stock weights are missing for {}, so each is the mean of that year's catch weights at its age and the age
  before, as Mesnil does."
: "{} : des poids dans le stock manquent pour {} ; chacun est donc la moyenne des poids dans les captures de l'année, au
  même âge et à l'âge précédent, comme chez Mesnil."
"{file}: mature fish have a stock weight of 0 for {}, so they add nothing to SSB.":
  "{} : des poissons matures ont un poids dans le stock de 0 pour {} et ne contribuent donc pas à la SSB."
"Write NA if the weight is missing.": "Écrire NA si le poids est manquant."
"The fishing season of {} is not used: the forecast keeps that of the last years with catches.":
  "La saison de pêche de {} n'est pas utilisée : la prévision conserve celle des dernières années ayant des captures."
"The stock is fished {seasons}.": "Le stock est pêché, en fraction d'année, {}."
"In {}, the share of F before spawning does not agree with the fishing season.":
  "En {}, la part de F avant la ponte ne concorde pas avec la saison de pêche."
"SSB uses the share as it is given.": "La SSB est calculée avec la part telle qu'elle est fournie."
"{measure}":
  "ones": "individus"
  "thousands": "milliers"
  "millions": "millions"
  "g": "g"
  "kg": "kg"
  "tonnes": "tonnes"
  "thousand tonnes": "milliers de tonnes"
"{seasons}":
  "from {} to {} of the year in {}": "de {} à {} en {}"
  "{seasons}, {seasons}": "{}, {}"
  "{seasons} and {seasons}": "{} et {}"

# Warnings and assumptions: catches, discards and totals
"No discard numbers are given, so the landings are taken as the whole catch.":
  "Les rejets en nombre ne sont pas fournis ; les débarquements sont donc assimilés aux captures totales."
"Discard numbers are missing for {} and are taken as zero.":
  "Les rejets en nombre manquent pour {} et sont supposés nuls."
"Any fish discarded then are absent from the catch, F and recruitment.":
  "Les poissons alors rejetés, s'il y en a, ne sont comptés ni dans les captures, ni dans F, ni dans le recrutement."
"Discard numbers are missing for {}.": "Les rejets en nombre manquent pour {}."
? "They are estimated from the landings, with each age's ratio of discards to landings in the {} nearest years; an age
  with no such ratio gets none."
: "Ils sont estimés à partir des débarquements, avec le rapport des rejets aux débarquements de chaque âge sur les {}
  années les plus proches ; faute d'un tel rapport, un âge ne reçoit aucun rejet."
"Landings and discards are not given apart, so the whole catch is taken as landed.":
  "Les débarquements et les rejets ne sont pas fournis séparément ; toutes les captures sont donc supposées débarquées."
"The numbers landed and discarded do not add up to those of {file} in {}.":
  "La somme des effectifs débarqués et rejetés diffère des effectifs de {} en {}."
"The catch numbers are used, with a landed share between 0 and 1.":
  "Les captures en nombre sont retenues, avec une part débarquée comprise entre 0 et 1."
"{file} has no value for {}, so that catch is taken as landed.":
  "{} n'a pas de valeur pour {} ; ces captures sont donc supposées débarquées."
"The {} have no mean weights of their own, so those of {file} are used.":
  "{} n'ont pas de poids moyens propres ; ceux de {} sont donc utilisés."
"{file} gives a weight of 0 to fish that were caught, for {}: up to {}% of a year's numbers.":
  "{} attribue un poids de 0 à des poissons capturés, pour {} : jusqu'à {} % des effectifs d'une année."
"The weight of the catch is too low there.": "Le poids des captures y est sous-estimé."
"No yearly totals are given, so numbers times weights could not be checked against them.":
  "Aucun total annuel n'est fourni ; la somme des produits des effectifs par les poids n'a donc pas pu être vérifiée."
"{file} reports discards, but nothing gives them at age, so the results count them as landed.":
  "{} fait état de rejets, mais rien ne les ventile par âge ; les résultats les comptent donc comme débarqués."
"The catch numbers are scaled to the reported totals, by factors of {} to {}.":
  "Les captures en nombre sont ajustées aux totaux déclarés, par des facteurs de {} à {}."
"There is no total for {}.": "Il n'y a pas de total pour {}."
"Sum-of-products mismatch in {}: numbers times weights are {extremes} times the {} reported in {file}.":
  "Écart de somme des produits en {} : les effectifs multipliés par les poids valent {} fois {} figurant dans {}."
"Sum-of-products mismatch in {}: numbers times weights are not zero, unlike the {} reported in {file}.":
  "Écart de somme des produits en {} : les effectifs multipliés par les poids ne sont pas nuls, contrairement à {}
  figurant dans {}."
? "Sum-of-products drift: numbers times weights go from {} times the {} of {file} in the first {} years to {} times in
  the last {}."
: "Dérive de la somme des produits : les effectifs multipliés par les poids passent de {} fois {} de {} sur les {}
  premières années à {} fois sur les {} dernières."
"The numbers are used as given.": "Les effectifs sont utilisés tels quels."

# Warnings and assumptions: fleets and their effort
"No effort is named {names}, and no catch {names}.":
  "Aucune série d'effort ne porte le nom {}, et aucune série de captures le nom {}."
"Check the names.": "Vérifier les noms."
"The effort of {names} has no catch by gear, so it is only shown.":
  "L'effort de {} n'est associé à aucune capture par engin ; il est donc seulement présenté."
"{name} has catches only at {} in {}, and is taken to catch nothing else.":
  "L'engin {} n'a de captures qu'à {} en {} et est supposé ne rien capturer d'autre."
"{name} has catches only at ages {} in {}, and is taken to catch nothing else.":
  "L'engin {} n'a de captures qu'aux âges {} en {} et est supposé ne rien capturer d'autre."
"The catch is the sum of {names}.": "Les captures sont la somme de celles de {}."
"The gears of {file} differ from the whole catch by more than {}% of its numbers in {}.":
  "La somme des engins de {} s'écarte des captures totales de plus de {} % en nombre en {}."
"{name} and {name} have the same values, so one index counts twice.":
  "{} et {} ont les mêmes valeurs ; un même indice compte donc deux fois."
"The settings give the season of {names}.": "La configuration fixe la saison de {}."
"No season is given for {names}, so fishing is taken to last all year.":
  "Aucune saison n'est indiquée pour {} ; la pêche est donc supposée durer toute l'année."
"Age {}+ of {name} is a plus group, and is not used.": "L'âge {}+ de {} est un groupe plus et n'est pas utilisé."
"Several fleets are called {text} or {text}.": "Plusieurs flottilles s'appellent {} ou {}."
"Several fleets are called {text}.": "Plusieurs flottilles s'appellent {}."
"Each is used, with its number added to its name.": "Chacune est utilisée, son numéro étant ajouté à son nom."
"{file}: {text} is taken to be per unit of effort already, so its effort is not used.":
  "{} : « {} » est supposé déjà exprimé par unité d'effort ; son effort n'est donc pas utilisé."
"{file}: the values of {text} are divided by its effort.": "{} : les valeurs de {} sont divisées par son effort."
"If they are catch rates already, remove that column.": "S'il s'agit déjà de CPUE, supprimer cette colonne."

# Warnings and assumptions: suspect values
"{file}: maturity falls by more than a half for {}.": "{} : la proportion de matures chute de plus d'un demi pour {}."
"Check for a slip.": "Vérifier qu'il n'y a pas d'erreur de saisie."
"{file}: fish weigh up to {} kg.": "{} : des poissons pèsent jusqu'à {}\_kg."
"If these are grams, say so.": "S'il s'agit de grammes, le préciser."
"The catch reaches {} tonnes, more than any fishery has taken.":
  "Les captures atteignent {} tonnes, plus qu'aucune pêcherie n'a jamais prélevé."
"Check the units.": "Vérifier les unités."
"{file}: {name} covers {}, outside the stock's {}.": "{} : {} couvre {}, hors des années du stock ({})."
"{name} has values for {}, outside the stock's years, which are not used.":
  "{} a des valeurs pour {}, hors des années du stock ; elles ne sont pas utilisées."
"{file}: in {}, {name} has only zeros, which may stand for missing values.":
  "{} : en {}, {} n'a que des zéros, qui peuvent représenter des valeurs manquantes."
"{file}: in {}, {name} has a catch but no effort, so its index is missing.":
  "{} : en {}, {} a des captures mais pas d'effort ; son indice est donc manquant."
"{file}: the whole index of {name} is far from nearby years in {}.":
  "{0} : en {2}, l'indice de {1} est, dans son ensemble, très éloigné de celui des années voisines."
"Check its effort and units.": "Vérifier son effort et ses unités."
"{file}: the numbers of {} differ from nearby years by a factor of more than {}.":
  "{} : les effectifs de {} diffèrent de ceux des années voisines d'un facteur supérieur à {}."
"Check their unit.": "Vérifier leur unité."
"{file}: nothing was caught in {}.": "{} : rien n'a été capturé en {}."
"Write NA if the catch is unknown.": "Écrire NA si les captures sont inconnues."
"{file}: the numbers of {} repeat the year before exactly.":
  "{} : les effectifs de {} sont identiques à ceux de l'année précédente."
"{file}: the catch is 0 for {}, where fish are usually caught.":
  "{} : les captures valent 0 pour {}, alors qu'il y en a d'ordinaire."
"That is taken as no catch; write NA if it is missing.":
  "Cela est lu comme une absence de captures ; écrire NA si la donnée manque."
"{file}: for {}, a value is {size} what nearby years would suggest.":
  "{} : pour {}, une valeur représente {} ce que laissent attendre les années voisines."
"{file}: for {}, a value is {size} what its year class would suggest.":
  "{} : pour {}, une valeur représente {} ce que laisse attendre sa cohorte."
"{file} has more such values in {}.": "{} contient d'autres valeurs de ce type en {}."
"{size}":
  "{} times": "{} fois"
  "1/{} of": "1/{} de"

# Warnings and assumptions: reading Lowestoft files and tables
"{file}: line {} declares 1 fleet, so `{text}` and any later fleet were not read.":
  "{} : la ligne {} déclare 1 flottille ; « {} » et les éventuelles flottilles suivantes n'ont donc pas été lues."
"{file}: line {} declares {} fleets, so `{text}` and any later fleet were not read.":
  "{} : la ligne {} déclare {} flottilles ; « {} » et les éventuelles flottilles suivantes n'ont donc pas été lues."
"{file}: the two-digit years were taken to be {} and {}.":
  "{} : les années à deux chiffres ont été lues comme {} et {}."
"{file}: the header gives {columns}, but rows have 1 more value.":
  "{} : l'en-tête annonce {}, mais les lignes ont 1 valeur de plus."
"{file}: the header gives {columns}, but rows have {} more values.":
  "{} : l'en-tête annonce {}, mais les lignes ont {} valeurs de plus."
"The first 1 were read and the rest ignored.": "Seule la première a été lue ; le reste a été ignoré."
"The first {} were read and the rest ignored.": "Les {} premières ont été lues et le reste ignoré."
"{file}: fewer cells than the header.": "{} : moins de cellules que dans l'en-tête."
"Those cut off at the end are taken as missing; if one was dropped earlier in a row, the rest are shifted.":
  "Les cellules absentes en fin de ligne sont considérées comme manquantes ; si l'une a été omise plus tôt dans la
  ligne, les suivantes sont décalées."
"{file}: not read as data: the column {heading}.": "{} : la colonne {} n'a pas été lue comme données."
"{file}: not read as data: the columns {headings}.": "{} : les colonnes {} n'ont pas été lues comme données."
"{file}: rows without an age were not read.": "{} : les lignes sans âge n'ont pas été lues."
"{file} has nothing for {}, which is taken as missing.":
  "{} ne contient rien pour {} ; ces données sont considérées comme manquantes."
"{file} lacks {} in some or all years; those cells are taken as missing.":
  "Dans {}, il manque {} pour tout ou partie des années ; ces cellules sont considérées comme manquantes."
"{file}: each value is the sum of up to {} rows.": "{} : chaque valeur est la somme d'au plus {} lignes."
"{file}: each value is the mean of up to {} rows.": "{} : chaque valeur est la moyenne d'au plus {} lignes."
"{heading}":
  "number {}": "numéro {}"
  "{text}": "« {} »"
"{headings}":
  "{heading}, {headings}": "{}, {}"
  "{heading} and {heading}": "{} et {}"
"{columns}":
  "one value": "une valeur"
  "effort and a biomass": "l'effort et une biomasse"
  "effort and {}": "l'effort et {}"
  "{}": "{}"

# Repairs
"{file}: {text} is the sum of the other gears, so it is not counted again.":
  "{} : {} est la somme des autres engins et n'est donc pas compté une seconde fois."
"{file}: {rows}.": "{} : {}."
"All rows are the same, so the surplus was ignored.":
  "Toutes les lignes étant identiques, celles en trop ont été ignorées."
"{file}: {} is not 100 plus a count, so every fleet was read.":
  "{} : {} n'est pas égal à 100 plus un nombre de flottilles ; toutes les flottilles ont donc été lues."
"{file}: each row runs over {} lines, which were joined.":
  "{} : chaque enregistrement s'étend sur {} lignes, qui ont été réunies."
"{file}: spaces inside numbers were read as marks of thousands.":
  "{} : les espaces dans les nombres ont été lus comme des séparateurs de milliers."
"{file}: commas were read as decimal marks.": "{} : les virgules ont été lues comme des séparateurs décimaux."
"{file}: each row starts with its year, which was not read as data.":
  "{} : chaque ligne commence par son année, qui n'a pas été lue comme une donnée."
"{file}: each row ends with its year, which was not read as data.":
  "{} : chaque ligne se termine par son année, qui n'a pas été lue comme une donnée."
"{file}: totals or means, which were not read as data.":
  "{} : totaux ou moyennes, qui n'ont pas été lus comme des données."
"{rows}":
  "1 row, but the header gives {} years ({})": "1 ligne, alors que l'en-tête annonce {} années ({})"
  "{} rows, but the header gives one row": "{} lignes, alors que l'en-tête en annonce une seule"
  "{} rows, but the header gives 1 year ({})": "{} lignes, alors que l'en-tête annonce 1 année ({})"
  "{} rows, but the header gives {} years ({})": "{} lignes, alors que l'en-tête annonce {} années ({})"
