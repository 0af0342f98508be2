from django.urls import path

from . import views

app_name = "exports"
urlpatterns = [
    path("reports/", views.season_summary, name="season"),
    path("reports/accounting/", views.accounting_page, name="accounting"),
    path("exports/register.<slug:file_format>", views.register, name="register"),
    path("exports/estimates.<slug:file_format>", views.estimates, name="estimates"),
    path("exports/lines-<int:crop_year>.<slug:file_format>", views.lines, name="lines"),
    path("exports/claims.<slug:file_format>", views.claims, name="claims"),
    path("exports/payments.<slug:file_format>", views.payments, name="payments"),
    path("exports/review-<int:crop_year>.<slug:file_format>", views.spot_checks, name="spot_checks"),
    path("exports/season-<int:crop_year>.<slug:file_format>", views.season_table, name="season_table"),
    path("claims/<slug:number>/file.zip", views.claim_file, name="claim_file"),
]
