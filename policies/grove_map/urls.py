from django.urls import URLPattern

app_name = "grove_map"
urlpatterns: list[URLPattern] = []
