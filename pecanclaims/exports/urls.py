from django.urls import path

from . import views

app_name = "exports"
urlpatterns = [
    path("reports/", views.season_summary, name="season"),
    path("exports/claims.<slug:file_format>", views.claims, name="claims"),
    path("exports/payments.<slug:file_format>", views.payments, name="payments"),
    path("exports/review-<int:crop_year>.<slug:file_format>", views.spot_checks, name="spot_checks"),
    path("exports/season-<int:crop_year>.<slug:file_format>", views.season_table, name="season_table"),
    path("claims/<slug:number>/file.zip", views.claim_file, name="claim_file"),
]
