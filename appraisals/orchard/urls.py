from django.urls import URLPattern

app_name = "orchard"
urlpatterns: list[URLPattern] = []
