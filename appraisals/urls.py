from django.urls import include, path

from .views import inspection, notices, plots, stands, tally, worksheet

app_name = "appraisals"

notice = [
    path("", notices.notice, name="notice"),
    path("no-inspection/", notices.no_inspection, name="no_inspection"),
    path("reopen/", notices.reopen, name="reopen"),
    path("extension/", inspection.extension, name="extension"),
]
appraisal = [
    path("", worksheet.worksheet, name="worksheet"),
    path("inspection/", inspection.inspection, name="inspection"),
    path("checks/", inspection.checks, name="checks"),
    path("shared-trees/", inspection.shared, name="shared_trees"),
    path("delay/", inspection.delay, name="delay"),
    path("short-sample/", stands.short_sample, name="short_sample"),
    path("stands/new/", stands.edit, name="new_stand"),
    path("stands/<int:pk>/", tally.stand_tally, name="tally"),
    path("stands/<int:pk>/trees/", tally.stand_trees, name="stand_trees"),
    path("stands/<int:pk>/edit/", stands.edit, name="edit_stand"),
    path("stands/<int:pk>/remove/", stands.remove, name="remove_stand"),
    path("stands/<int:pk>/totals/", stands.totals, name="totals"),
    path("stands/<int:pk>/reappraisal/", stands.reappraisal, name="reappraisal"),
    path("stands/<int:pk>/reappraisal/remove/", stands.remove_reappraisal, name="remove_reappraisal"),
    path("plot-sheets/new/", plots.edit_sheet, name="new_plot_sheet"),
    path("plot-sheets/blank/", plots.blank_sheet, name="blank_plot_sheet"),
    path("plot-sheets/<int:pk>/", plots.sheet_page, name="plot_sheet"),
    path("plot-sheets/<int:pk>/edit/", plots.edit_sheet, name="edit_plot_sheet"),
    path("plot-sheets/<int:pk>/remove/", plots.remove_sheet, name="remove_plot_sheet"),
    path("plot-sheets/<int:pk>/plots/new/", plots.new_plot, name="new_plot"),
    path("plots/<int:pk>/", tally.plot_tally, name="plot_tally"),
    path("plots/<int:pk>/trees/", tally.plot_trees, name="plot_trees"),
    path("plots/<int:pk>/edit/", plots.edit_plot, name="edit_plot"),
    path("plots/<int:pk>/remove/", plots.remove_plot, name="remove_plot"),
]
urlpatterns = [
    path("notices/new/", notices.start, name="start"),
    path("notices/new/<int:pk>/", notices.new, name="new"),
    path("policies/<int:pk>/notice/", notices.new_for_policy, name="new_for_policy"),
    path("notices/telephone/", notices.find_caller, name="find_caller"),
    path("notices/telephone/<int:pk>/", notices.by_telephone, name="by_telephone"),
    path("claims/<slug:number>/notice/", include(notice)),
    path("claims/<slug:number>/appraisal/", include(appraisal)),
]
